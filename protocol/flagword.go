package protocol

// FlagWord names the bits of a register, from bit 0. A reserved bit has no key.
type FlagWord [16]Flag

// Decode stores each named bit of word in flags.
func (w FlagWord) Decode(word uint16, flags map[Key]bool) {
	for bit, flag := range w {
		if flag.Key != "" {
			flags[flag.Key] = word>>bit&1 == 1
		}
	}
}

// FlagsOf lists the named bits of words, for a family's table.
func FlagsOf(words ...FlagWord) []Flag {
	var flags []Flag
	for _, word := range words {
		for _, flag := range word {
			if flag.Key != "" {
				flags = append(flags, flag)
			}
		}
	}
	return flags
}
