package flowshop

import (
	"fmt"
	"math"
	"strings"
)

// MaxDecimals is the finest Unit.
const MaxDecimals = 9

// A Unit maps whole ticks to the user's times, which keeps 2.5 or 0:01:30 exact.
// In the zero Unit a tick is 1.
type Unit struct {
	Decimals int  // a tick is 10^-Decimals
	Clock    bool // values are seconds, written h:mm:ss
}

func (u Unit) check() error {
	if u.Decimals < 0 || u.Decimals > MaxDecimals {
		return fmt.Errorf("a unit with %d decimals: use 0 to %d", u.Decimals, MaxDecimals)
	}
	return nil
}

// Value returns ticks in the user's unit, which for a clock is seconds.
func (u Unit) Value(ticks int64) float64 { return float64(ticks) / math.Pow10(u.Decimals) }

// Ticks returns the most ticks whose Value is at most value.
func (u Unit) Ticks(value float64) int64 {
	ticks := int64(math.Round(min(value*math.Pow10(u.Decimals), MaxTotalTime)))
	if u.Value(ticks) > value {
		ticks--
	}
	return ticks
}

// Format writes ticks exactly, as the user would: 135, 12.5 or 1:02:30.
func (u Unit) Format(ticks int64) string {
	if ticks < 0 {
		return "-" + u.Format(-max(ticks, -math.MaxInt64))
	}
	scale := int64(math.Pow10(min(max(u.Decimals, 0), MaxDecimals)))
	whole, fraction := ticks/scale, ""
	if rest := ticks % scale; rest != 0 {
		fraction = strings.TrimRight(fmt.Sprintf(".%0*d", u.Decimals, rest), "0")
	}
	if u.Clock {
		return fmt.Sprintf("%d:%02d:%02d%s", whole/3600, whole/60%60, whole%60, fraction)
	}
	return fmt.Sprint(whole) + fraction
}
