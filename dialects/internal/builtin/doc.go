// Package builtin keeps an engine's ordinary functions as a table of signatures,
// resolves calls against it, and holds the implementations that engines share.
// It inserts no cast of its own choosing: Dialect.Argument and Dialect.Coerce decide.
//
// A signature is parameters, an arrow and a result. Semicolons separate overloads:
//
//	STRING, INT, [INT] -> VARCHAR          the last argument may be left out
//	STRING... -> STRING                    one or more; [STRING...] is any number
//	DATETIME|DATE, INT -> $1               either type; $1 is what the first argument became
//	ARRAY<T>, T -> BOOLEAN                 one letter is the common type of all that it stands for
//	MAP<K,V>, LAMBDA<U> -> MAP<K,U>        a lambda whose body has the type U
//	UNIT, ANY -> BIGINT                    text that may be a bare word such as DAY; any type
//	MAP<K,V> -> TABLE<key K, value V>      a table function; a bare TABLE has unknown columns
//	DOUBLE -> DOUBLE?                      the result can be NULL though no argument is; ! is never
//
// A parameter such as DECIMAL or VARCHAR takes any precision or length as it is.
// The result UNKNOWN is for a type that the notation cannot say, or castctl does not model.
//
// Of the overloads that fit, the one with the mildest conversions wins, and of equals the first listed.
// An engine that searches in another way supplies a Chooser.
//
// A table is filled by groups of rows. An engine starts from shared ones (Table.Include, with package groups),
// and then states its differences (Drop, Refine, Alias and more rows).
package builtin
