// Package datasets holds no code: it is here for the test that keeps the sample
// graphs equal to what the generators make.
package datasets
