package resident

import "github.com/sanguine-graph/sanguine/runtime/job/blocks"

type keptBlock struct {
	block   *blocks.Block
	used    uint64
	claimed bool // some worker is loading it
}

// Block returns a block, or nil if it is not here.
func (m *Memory) Block(index int) *blocks.Block {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.clock++
	m.blocks[index].used = m.clock
	return m.blocks[index].block
}

// ClaimBlock reports whether the caller should load a block: it is not here, and nobody else is loading it.
func (m *Memory) ClaimBlock(index int) bool {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	kept := &m.blocks[index]
	if kept.block != nil || kept.claimed {
		return false
	}
	kept.claimed = true
	return true
}

// KeepBlock ends a claim. The block is nil if it could not be loaded.
func (m *Memory) KeepBlock(index int, block *blocks.Block) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.blocks[index].claimed = false
	if block == nil || m.blocks[index].block != nil {
		return
	}
	m.makeRoom(block.Size())
	m.clock++
	m.blocks[index] = keptBlock{block: block, used: m.clock}
	m.size += block.Size()
}

func (m *Memory) oldestBlock() (oldest *keptBlock, totalBytes int) {
	for i := range m.blocks {
		kept := &m.blocks[i]
		if kept.block == nil {
			continue
		}
		totalBytes += kept.block.Size()
		if oldest == nil || kept.used < oldest.used {
			oldest = kept
		}
	}
	return oldest, totalBytes
}
