package simulator

import "hash/crc32"

// trace is a running hash of a run, in the manner of FNV.
type trace uint64

func (t *trace) addNumber(n uint64) { *t = (*t ^ *t>>32 ^ trace(n)) * 0x100000001b3 }

func (t *trace) addBytes(data []byte) { t.addNumber(uint64(crc32.ChecksumIEEE(data))) }
