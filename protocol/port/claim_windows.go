package port

// claim has nothing to do on Windows, where a port only ever opens once.
func claim(string) (release func(), err error) { return func() {}, nil }
