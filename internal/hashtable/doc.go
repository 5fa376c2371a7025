// Package hashtable is a map for packed keys that come and go by the million, such
// as those of edge locks. It touches only memory.
package hashtable
