package als

import "math"

// regression holds the normal equations of one vertex, gram·x = moments, before any penalty.
type regression struct {
	gram     [][]float64 // its lower triangle
	moments  []float64
	squares  float64   // of the targets
	features []float64 // of the latest rating
}

func newRegression(size int) *regression {
	r := &regression{gram: make([][]float64, size), moments: make([]float64, size), features: make([]float64, size)}
	triangle := make([]float64, size*(size+1)/2)
	for i := range r.gram {
		r.gram[i] = triangle[:i+1]
		triangle = triangle[i+1:]
	}
	return r
}

// observe adds a rating. The less sure the other end is of a factor, the more that penalises this end's.
func (r *regression) observe(rating float64, other estimate) {
	target := rating - other.Means[bias]
	copy(r.features, other.Means)
	r.features[bias] = 1
	for i, row := range r.gram {
		feature := r.features[i]
		for j := range row {
			row[j] += feature * r.features[j]
		}
		if i != bias {
			row[i] += other.Variances[i]
		}
		r.moments[i] += feature * target
	}
	r.squares += target*target + other.Variances[bias]
}

// solve returns the best estimate, and the squared error that it leads one to expect. It spends r.
func (r *regression) solve(penalties []float64, noise float64) (e estimate, expectedError float64) {
	e.Variances = make([]float64, len(penalties))
	expectedError = r.squares
	for k, penalty := range penalties {
		e.Variances[k] = noise / (r.gram[k][k] + penalty)
		expectedError += e.Variances[k] * r.gram[k][k]
		r.gram[k][k] += penalty
	}
	e.Means = solveSymmetric(r.gram, r.moments)
	for k, mean := range e.Means {
		expectedError -= mean * (r.moments[k] + penalties[k]*mean)
	}
	return e, expectedError
}

// solveSymmetric solves a·x = b by Cholesky's method, and leaves the factor in a's lower triangle.
func solveSymmetric(a [][]float64, b []float64) []float64 {
	// A pivot below this share of its diagonal is rounding, which only a vanishing penalty allows.
	const leastPivot = 1e-12
	x := make([]float64, len(b))
	for i, row := range a {
		for j := range i {
			row[j] = (row[j] - dot(row[:j], a[j])) / a[j][j]
		}
		row[i] = math.Sqrt(max(row[i]-dot(row[:i], row), leastPivot*row[i]))
		x[i] = (b[i] - dot(row[:i], x)) / row[i]
	}
	for i := len(x) - 1; i >= 0; i-- {
		x[i] /= a[i][i]
		for j := range i {
			x[j] -= a[i][j] * x[i]
		}
	}
	return x
}

// dot is over the length of a.
func dot(a, b []float64) (product float64) {
	for i, x := range a {
		product += x * b[i]
	}
	return product
}
