// Package values turns a program's values into bytes and back, with no codec from
// the user. Equal values give equal bytes. It touches only memory.
package values
