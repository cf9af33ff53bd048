package sim

// Collide gives what the line carries when two boards answer at once: a zero
// bit from either wins. Either reply may be empty.
func Collide(a, b []byte) []byte {
	if len(a) < len(b) {
		a, b = b, a
	}
	mixed := append([]byte(nil), a...)
	for i := range b {
		mixed[i] &= b[i]
	}
	return mixed
}
