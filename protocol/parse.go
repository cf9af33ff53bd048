package protocol

import (
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"strings"

	"golang.org/x/text/unicode/norm"
)

var (
	// The short exponent keeps a hostile number from becoming a huge one.
	quantityPattern  = regexp.MustCompile(`^([+-]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][+-]?\d{1,2})?)\s*([^\d.,+-]*)$`)
	thousandsPattern = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}[.,]\d{3}$`)
)

// Fold gives a typed name as the tables spell it: trimmed, in lower case, and
// with the full-width letters of East Asian keyboards made plain.
func Fold(name string) string { return strings.ToLower(strings.TrimSpace(norm.NFKC.String(name))) }

// Parse reads a number as a person types it: with a decimal point or comma,
// and with or without its unit.
func (s Scale) Parse(text string) (Raw, error) {
	text = strings.TrimSpace(strings.NewReplacer("−", "-", "–", "-", "º", "°").Replace(text))
	if text == "" {
		return 0, errors.New("the value is empty; give a number")
	}
	parts := quantityPattern.FindStringSubmatch(norm.NFKC.String(text))
	if parts == nil {
		return 0, fmt.Errorf("%q is not a number", text)
	}
	number, unit := parts[1], parts[2]
	if err := s.checkUnit(text, unit); err != nil {
		return 0, err
	}
	if s.Decimals == 0 && thousandsPattern.MatchString(number) {
		return 0, fmt.Errorf("%q may be thousands or a fraction; write the whole number without a separator", text)
	}
	return s.ParseNumber(strings.Replace(number, ",", ".", 1))
}

func (s Scale) checkUnit(text, unit string) error {
	bare := func(unit string) string {
		return strings.ToLower(strings.NewReplacer("°", "", " ", "").Replace(unit))
	}
	switch given := bare(unit); {
	case given == "" || given == bare(string(s.Unit)):
		return nil
	case s.Unit == Volt && given == "mv":
		return fmt.Errorf("%q is in millivolts; give it in volts", text)
	case s.Unit == "":
		return fmt.Errorf("%q has a unit; give the number alone", text)
	default:
		return fmt.Errorf("%q has the wrong unit; give it in %s", text, s.Unit)
	}
}

// ParseNumber reads a number in JSON's notation. It is exact, apart from
// forgiving the noise that floating point leaves (4.050000000000001).
func (s Scale) ParseNumber(number string) (Raw, error) {
	const longest = 64
	if len(number) > longest || !quantityPattern.MatchString(number) {
		return 0, fmt.Errorf("%.24s is too long or too large a number", number)
	}
	value, ok := new(big.Rat).SetString(number)
	if !ok {
		return 0, fmt.Errorf("%q is not a number", number)
	}
	steps := value.Mul(value, big.NewRat(pow10(s.Decimals), s.factor()))
	floor := new(big.Int).Div(steps.Num(), steps.Denom())
	if floor.BitLen() > 40 {
		return 0, fmt.Errorf("%s is too large a number", number)
	}
	below := Raw(floor.Int64())
	for _, neighbour := range []Raw{below, below + 1} {
		if onlyNoiseApart(steps, neighbour) {
			return neighbour, nil
		}
	}
	return 0, s.betweenSteps(number, below, below+1)
}

// onlyNoiseApart allows one part in ten million, which covers 32-bit floats too.
func onlyNoiseApart(steps *big.Rat, whole Raw) bool {
	distance := new(big.Rat).Sub(steps, big.NewRat(int64(whole), 1))
	noise := big.NewRat(max(int64(whole), -int64(whole), 1), 10_000_000)
	return distance.Abs(distance).Cmp(noise) <= 0
}

func (s Scale) betweenSteps(number string, below, above Raw) error {
	return fmt.Errorf("%s is between steps; use %s or %s", number, s.Format(below), s.Format(above))
}
