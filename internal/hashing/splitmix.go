package hashing

// Stored jobs drew their random numbers through these functions, so neither may ever change.

// Mix spreads a number's bits, by the finalizer of SplitMix64. It maps zero to zero.
func Mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// SplitMix returns the first number that SplitMix64 draws from a seed. Near seeds give far numbers.
func SplitMix(seed uint64) uint64 {
	const goldenGamma = 0x9e3779b97f4a7c15
	return Mix(seed + goldenGamma)
}
