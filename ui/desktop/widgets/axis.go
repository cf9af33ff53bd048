package widgets

// TickStep gives a round step of 1, 2 or 5 times a power of ten that divides span into at most most parts.
func TickStep(span int64, most int) int64 {
	for power := int64(1); ; power *= 10 {
		for _, step := range []int64{power, 2 * power, 5 * power} {
			if span <= step*int64(max(most, 1)) {
				return step
			}
		}
	}
}

// floorTo rounds down to a multiple of step, also below zero.
func floorTo(value, step int64) int64 { return value - (value%step+step)%step }

// ceilTo rounds up to a multiple of step.
func ceilTo(value, step int64) int64 { return -floorTo(-value, step) }
