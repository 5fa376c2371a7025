package framework

import (
	"cmp"
	"fmt"
	"reflect"
)

// checkOptional lists the optional methods of a program, and refuses one that is nearly right.
func checkOptional[V any](p Program[V]) error {
	return cmp.Or(
		meant[Declarer](p),
		meant[Validator](p),
		meant[InputValidator](p),
		meant[Ranker](p),
		meant[Starter](p),
		meant[Stopper](p),
		meant[Phaser[V]](p),
		meant[Checker[V]](p),
		meant[Describer[V]](p),
		meant[Formatter[V]](p),
		meant[NameFormatter[V]](p),
		meant[Repairer[V]](p),
		meant[Loader[V]](p),
		meant[Superseder[V]](p),
	)
}

// meant catches an optional method that would be ignored in silence, for its signature or its receiver.
func meant[Optional, V any](p Program[V]) error {
	if _, ok := p.(Optional); ok {
		return nil
	}
	given := reflect.TypeOf(p)
	// A pointer has the methods of both kinds of receiver.
	pointer := reflect.ValueOf(p)
	if given.Kind() != reflect.Pointer {
		pointer = reflect.New(given)
	}
	var mistyped, misplaced error
	for want := range reflect.TypeFor[Optional]().Methods() {
		method := pointer.MethodByName(want.Name)
		if !method.IsValid() {
			return nil // the program does not try to be an Optional
		}
		if method.Type() != want.Type {
			mistyped = fmt.Errorf("the method %s of %s must have the type %s", want.Name, given, want.Type)
		}
		if _, ok := given.MethodByName(want.Name); !ok {
			misplaced = fmt.Errorf("the method %s of %s has a pointer receiver, so pass a pointer to the program", want.Name, given)
		}
	}
	return cmp.Or(mistyped, misplaced)
}
