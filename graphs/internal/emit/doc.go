// Package emit writes graphs and results as text. Each [Format] says what it
// can hold, so that what it cannot is refused or reported before a byte is
// written. The package opens no file.
package emit
