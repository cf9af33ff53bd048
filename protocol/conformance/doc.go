// Package conformance holds the tests that every board family must pass. They
// know a family only through its tables, its driver and its simulated boards.
package conformance
