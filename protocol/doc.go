// Package protocol is the vocabulary that every board family shares.
//
// A family is data plus a small driver: a [Family] declares its line, values,
// flags, settings and controls as tables, and a [Driver] turns them into
// requests on a [Link]. Everything above this package works from the tables
// and never names a family.
package protocol
