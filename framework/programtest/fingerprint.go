package programtest

import (
	"fmt"
	"hash/maphash"
	"math"
	"reflect"
	"sync"
)

// fingerprint holds a hash of each of a program's fields, with all that it points to.
type fingerprint []fieldHash

type fieldHash struct {
	name string
	hash uint64
}

var hashSeed = maphash.MakeSeed()

func fingerprintOf(p any) (f fingerprint) {
	v := reflect.Indirect(reflect.ValueOf(p))
	if v.Kind() != reflect.Struct {
		return fingerprint{{"its own value", deepHash(v)}}
	}
	for i := range v.NumField() {
		f = append(f, fieldHash{"its field " + v.Type().Field(i).Name, deepHash(v.Field(i))})
	}
	return f
}

func (f fingerprint) checkUnchanged(p any) error {
	for i, now := range fingerprintOf(p) {
		if now != f[i] {
			return fmt.Errorf("the program keeps hidden state: it changed %s.\n"+
				"An update may run more than once, beside others and on any worker, so keep state in the vertex's value, or in an aggregator", now.name)
		}
	}
	return nil
}

// hasher holds a hash of what lies behind each reference that it has met. A reference
// itself counts only as its address, so neither a cycle nor a map's order changes the sum.
type hasher map[reference]uint64

func deepHash(v reflect.Value) uint64 {
	h := hasher{}
	sum := h.hash(v)
	for ref, contents := range h {
		sum += mix(uint64(ref.address), contents)
	}
	return sum
}

type reference struct {
	address uintptr
	length  int
	to      reflect.Type
}

func mix(a, b uint64) uint64 { return maphash.Comparable(hashSeed, [2]uint64{a, b}) }

func (h hasher) hash(v reflect.Value) (sum uint64) {
	switch kind := v.Kind(); {
	case !v.IsValid() || v.Type() == reflect.TypeFor[sync.Pool](): // a pool of scratch space is no state
	case v.CanInt():
		return uint64(v.Int())
	case v.CanUint():
		return v.Uint()
	case v.CanFloat():
		return math.Float64bits(v.Float())
	case kind == reflect.Bool:
		return maphash.Comparable(hashSeed, v.Bool())
	case kind == reflect.String:
		return maphash.String(hashSeed, v.String())
	case kind == reflect.UnsafePointer: // as in atomic.Pointer and sync.Map
		return uint64(v.Pointer())
	case kind == reflect.Interface:
		return h.hash(v.Elem())
	case kind == reflect.Struct:
		for i := range v.NumField() {
			sum = mix(sum, h.hash(v.Field(i)))
		}
	case kind == reflect.Array:
		return h.hashElements(v)
	case kind == reflect.Pointer || kind == reflect.Slice || kind == reflect.Map:
		return h.follow(v)
	}
	return sum
}

func (h hasher) hashElements(v reflect.Value) (sum uint64) {
	for i := range v.Len() {
		sum = mix(sum, h.hash(v.Index(i)))
	}
	return sum
}

func (h hasher) follow(v reflect.Value) uint64 {
	ref := reference{address: v.Pointer(), to: v.Type()}
	if v.Kind() == reflect.Slice {
		ref.length = v.Len()
	}
	if _, met := h[ref]; !met && !v.IsNil() {
		h[ref] = 0 // met, from here on
		h[ref] = h.hashContents(v)
	}
	return mix(uint64(ref.address), uint64(ref.length))
}

func (h hasher) hashContents(v reflect.Value) (sum uint64) {
	switch v.Kind() {
	case reflect.Pointer:
		return h.hash(v.Elem())
	case reflect.Slice:
		return h.hashElements(v)
	}
	for entry := v.MapRange(); entry.Next(); {
		sum += mix(h.hash(entry.Key()), h.hash(entry.Value()))
	}
	return sum
}
