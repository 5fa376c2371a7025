package codec

// Unread returns the bytes that remain, and does not consume them.
func (r *Reader) Unread() []byte { return r.data[r.at:] }
