// Package textfile is the one place that opens a user's input. Whatever was
// saved, callers see UTF-8 with LF line ends and no byte-order mark.
//
// It unpacks gzip, bzip2, xz and zstd, takes the one graph out of a zip or tar
// archive, joins a folder's part files, and reads Parquet as CSV. It decodes
// UTF-16, UTF-32 and Windows-1252, counts lines for error messages, and refuses
// binary data, truncated streams and streams that unpack without end. It reads
// only the file or folder that it is given, and writes nothing.
package textfile
