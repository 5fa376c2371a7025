package resident

import (
	"github.com/sanguine-graph/sanguine/internal/cells"
	"github.com/sanguine-graph/sanguine/runtime/env/wire"
)

// openOffers bounds the views that wait for a message that may have been lost.
const openOffers = 4096

// Pack readies a view's pages for a message to a process. Within this one it sends a ticket
// for the whole view. To any other it sends the pages that choose returns.
func (m *Memory) Pack(process uint64, view *cells.View, choose func() *cells.Delta) wire.Parcel {
	if process != m.Process {
		return wire.Parcel{Delta: choose()}
	}
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.offered++
	m.offers[m.offered] = view
	delete(m.offers, m.offered-openOffers)
	return wire.Parcel{Delta: &cells.Delta{Position: view.Position}, Process: m.Process, Ticket: m.offered}
}

// Redeem returns the view that a parcel has a ticket for, or nil if it carries its pages.
// A ticket serves once, and only here. If it does not, the message counts as lost.
func (m *Memory) Redeem(parcel wire.Parcel) (view *cells.View, ok bool) {
	if parcel.Ticket == 0 {
		return nil, true
	}
	if parcel.Process != m.Process {
		return nil, false
	}
	m.mutex.Lock()
	defer m.mutex.Unlock()
	view = m.offers[parcel.Ticket]
	delete(m.offers, parcel.Ticket)
	return view, view != nil
}

// Pages returns the named pages as they were last fetched, with nil for those that are not here. It may stop short.
func (m *Memory) Pages(names []uint32) []*cells.Page {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if len(m.pages) == 0 {
		return nil
	}
	pages := make([]*cells.Page, len(names))
	for i, name := range names {
		pages[i] = m.pages[name]
	}
	return pages
}

// KeepPages keeps fetched pages, so that they need not travel again until they change.
func (m *Memory) KeepPages(fetched *cells.Delta) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	for i, name := range fetched.Names {
		page := fetched.Pages[i]
		if older := m.pages[name]; older != nil {
			if older.Version >= page.Version {
				continue
			}
			delete(m.pages, name)
			m.size -= older.Size()
		}
		m.makeRoom(page.Size())
		m.pages[name] = page
		m.size += page.Size()
	}
}

// KeepMade is KeepPages for pages that a worker has made itself. A process that never fetches any has no need of them.
func (m *Memory) KeepMade(made *cells.Delta) {
	m.mutex.Lock()
	fetches := len(m.pages) > 0
	m.mutex.Unlock()
	if fetches {
		m.KeepPages(made)
	}
}
