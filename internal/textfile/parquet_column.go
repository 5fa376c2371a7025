package textfile

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"math"
	"math/big"
	"strconv"
	"strings"
	"time"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"
)

// A speller appends a value that is not null.
type speller func(dst []byte, v parquet.Value) []byte

type parquetColumn struct {
	Column
	leaf     int
	list     bool
	nullable bool    // a list may be absent, and not only empty
	spell    speller // nil if the column cannot be read
}

func newParquetColumn(leaf parquet.LeafColumn, nullable bool) parquetColumn {
	c := parquetColumn{leaf: leaf.ColumnIndex, list: leaf.MaxRepetitionLevel > 0, nullable: nullable}
	c.Name = strings.Join(leaf.Path, ".")
	if c.list {
		c.Name = leaf.Path[0]
	}
	const listDepth = 3 // a list's path is its name, "list" and "element"
	if c.list && (leaf.MaxRepetitionLevel > 1 || len(leaf.Path) > listDepth || strings.Contains(strings.Join(leaf.Path, "."), ".key_value.")) {
		return c
	}
	c.spell, c.Text = spellerFor(leaf.Node.Type())
	return c
}

func (c parquetColumn) appendCell(dst []byte, values []parquet.Value) []byte {
	switch {
	case len(values) == 0 || values[0].IsNull() && (!c.list || values[0].DefinitionLevel() == 0 && c.nullable):
		return dst
	case !c.list && !c.Text:
		return c.spell(dst, values[0])
	case !c.list:
		return appendQuoted(dst, c.spell(nil, values[0]))
	}
	list := []byte{'['}
	for i, v := range values {
		if i > 0 {
			list = append(list, ", "...)
		}
		if !v.IsNull() {
			list = c.spell(list, v)
		} else if len(values) > 1 {
			list = append(list, "null"...)
		}
	}
	return appendQuoted(dst, append(list, ']'))
}

func appendQuoted(dst, text []byte) []byte {
	if bytes.IndexByte(text, '"') >= 0 {
		text = bytes.ReplaceAll(text, []byte(`"`), []byte(`""`))
	}
	dst = append(dst, '"')
	dst = append(dst, text...)
	return append(dst, '"')
}

func spellerFor(t parquet.Type) (spell speller, isText bool) {
	var logical format.LogicalTypeValue
	if t.LogicalType() != nil {
		logical = t.LogicalType().Value
	}
	switch logical := logical.(type) {
	case *format.StringType, *format.EnumType, *format.JsonType:
		return func(dst []byte, v parquet.Value) []byte { return append(dst, v.ByteArray()...) }, true
	case *format.UUIDType:
		return func(dst []byte, v parquet.Value) []byte { return appendUUID(dst, v.ByteArray()) }, true
	case *format.DecimalType:
		return func(dst []byte, v parquet.Value) []byte { return appendDecimal(dst, v, logical.Scale) }, false
	case *format.DateType:
		return func(dst []byte, v parquet.Value) []byte {
			return time.Unix(0, 0).UTC().AddDate(0, 0, int(v.Int32())).AppendFormat(dst, time.DateOnly)
		}, true
	case *format.TimestampType:
		perSecond := int64(time.Second / logical.Unit.Value.Duration())
		return func(dst []byte, v parquet.Value) []byte {
			nanoseconds := v.Int64() % perSecond * (int64(time.Second) / perSecond)
			return time.Unix(v.Int64()/perSecond, nanoseconds).UTC().AppendFormat(dst, time.RFC3339Nano)
		}, true
	case *format.IntType:
		if !logical.IsSigned {
			return appendUnsigned, false
		}
	}
	switch t.Kind() {
	case parquet.Boolean:
		return func(dst []byte, v parquet.Value) []byte { return strconv.AppendBool(dst, v.Boolean()) }, false
	case parquet.Int32:
		return func(dst []byte, v parquet.Value) []byte { return strconv.AppendInt(dst, int64(v.Int32()), 10) }, false
	case parquet.Int64:
		return func(dst []byte, v parquet.Value) []byte { return strconv.AppendInt(dst, v.Int64(), 10) }, false
	case parquet.Float:
		return func(dst []byte, v parquet.Value) []byte { return appendReal(dst, float64(v.Float()), 32) }, false
	case parquet.Double:
		return func(dst []byte, v parquet.Value) []byte { return appendReal(dst, v.Double(), 64) }, false
	case parquet.Int96:
		return appendSparkTime, true
	}
	return nil, false
}

func appendUnsigned(dst []byte, v parquet.Value) []byte {
	if v.Kind() == parquet.Int32 {
		return strconv.AppendUint(dst, uint64(v.Uint32()), 10)
	}
	return strconv.AppendUint(dst, v.Uint64(), 10)
}

// appendReal writes a whole number as an integer, since pandas turns a column
// of ids into floats once one is missing.
func appendReal(dst []byte, x float64, bits int) []byte {
	const exact = 1 << 53
	if x == math.Trunc(x) && math.Abs(x) <= exact {
		return strconv.AppendInt(dst, int64(x), 10)
	}
	return strconv.AppendFloat(dst, x, 'g', -1, bits)
}

func appendUUID(dst, id []byte) []byte {
	for i := range id {
		if i == 4 || i == 6 || i == 8 || i == 10 {
			dst = append(dst, '-')
		}
		dst = hex.AppendEncode(dst, id[i:i+1])
	}
	return dst
}

func appendDecimal(dst []byte, v parquet.Value, scale int32) []byte {
	unscaled := new(big.Int)
	switch v.Kind() {
	case parquet.Int32:
		unscaled.SetInt64(int64(v.Int32()))
	case parquet.Int64:
		unscaled.SetInt64(v.Int64())
	default: // big-endian, in two's complement
		digits := v.ByteArray()
		unscaled.SetBytes(digits)
		if len(digits) > 0 && digits[0] > math.MaxInt8 {
			unscaled.Sub(unscaled, new(big.Int).Lsh(big.NewInt(1), uint(8*len(digits))))
		}
	}
	dst = unscaled.Append(dst, 10)
	if scale == 0 {
		return dst
	}
	return strconv.AppendInt(append(dst, 'e'), -int64(scale), 10)
}

// appendSparkTime spells an INT96: the nanoseconds of a day, then its Julian number.
func appendSparkTime(dst []byte, v parquet.Value) []byte {
	const julianDayOfUnixEpoch = 2440588
	raw := v.ByteArray()
	timeOfDay := time.Unix(0, int64(binary.LittleEndian.Uint64(raw))).UTC()
	days := int(binary.LittleEndian.Uint32(raw[8:])) - julianDayOfUnixEpoch
	return timeOfDay.AddDate(0, 0, days).AppendFormat(dst, time.RFC3339Nano)
}
