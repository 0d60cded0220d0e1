// Package calendar converts between working time, in which shops are scheduled, and clock times.
//
// One calendar holds for all machines, and work pauses and resumes. Times are those of a wall clock: they have no zone,
// every day has 24 hours, and they are carried as UTC.
package calendar

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sort"
	"strings"
	"time"
)

const (
	day           = 24 * time.Hour
	secondsPerDay = int64(day / time.Second)
)

// A Calendar says when a shop works. It never changes, so goroutines may share it.
type Calendar struct {
	start  time.Time // days are counted from its date
	week   week
	closed []closure // in order, and apart
}

// A closure is a run of closed days.
type closure struct {
	from, to   int64 // to is the first day after it
	lostBefore int64 // the working minutes that earlier closures take
}

// New makes a calendar whose plan starts at a time such as "2026-03-02 08:00".
//
// Hours name days and then their shifts, as in "mon-thu 08:00-12:00 13:00-17:00, fri 08:00-12:00". A shift such as
// 22:00-06:00 runs into the next day. Without hours the shop works round the clock.
//
// Each of closed is a date, or a range such as "2026-04-03..2026-04-06". No work is done from midnight to midnight.
func New(start, hours string, closed []string) (*Calendar, error) {
	if strings.TrimSpace(start) == "" {
		return nil, errors.New("a calendar needs a start: " +
			`give the time at which the plan begins, as "2026-03-02 08:00"`)
	}
	begin, _, err := ParseTime(start)
	if err != nil {
		return nil, fmt.Errorf("the start: %w", err)
	}
	c := &Calendar{start: begin}
	c.week, err = parseHours(hours)
	if err != nil {
		return nil, fmt.Errorf("the working hours %q: %w", hours, err)
	}
	var closures []closure
	for _, text := range closed {
		if strings.TrimSpace(text) == "" {
			continue
		}
		first, last, err := parseDays(text)
		if err != nil {
			return nil, fmt.Errorf("the closed days: %w", err)
		}
		closures = append(closures, closure{from: c.dayOf(first), to: c.dayOf(last) + 1})
	}
	c.close(closures)
	return c, nil
}

func (c *Calendar) close(closures []closure) {
	slices.SortFunc(closures, func(a, b closure) int { return int(a.from - b.from) })
	var lost int64
	for _, next := range closures {
		if n := len(c.closed); n > 0 {
			next.from = max(next.from, c.closed[n-1].to)
		}
		if next.from < next.to {
			c.closed = append(c.closed, closure{next.from, next.to, lost})
			lost += c.usualBefore(next.to) - c.usualBefore(next.from)
		}
	}
}

// Start returns the start that was given, which may lie outside working hours.
func (c *Calendar) Start() time.Time { return c.start }

// Pauses reports whether working time differs from time on the clock.
func (c *Calendar) Pauses() bool { return len(c.closed) > 0 || c.week.total() < 7*day }

// Working returns the working time from the start to t, which is negative before the start.
// Beyond 292 years it is the largest or the least Duration.
func (c *Calendar) Working(t time.Time) time.Duration {
	t = time.Date(t.Year(), t.Month(), t.Day(), t.Hour(), t.Minute(), t.Second(), t.Nanosecond(), time.UTC)
	minutes := c.minutesBefore(c.dayOf(t)) - c.minutesBefore(0)
	const most = int64((math.MaxInt64 - day) / time.Minute)
	switch {
	case minutes > most:
		return math.MaxInt64
	case minutes < -most:
		return math.MinInt64
	}
	return time.Duration(minutes)*time.Minute + c.sinceMidnight(t) - c.sinceMidnight(c.start)
}

// StartAt returns when work goes on after so much working time: at a pause, that is the pause's end.
func (c *Calendar) StartAt(working time.Duration) time.Time {
	// Whole minutes and the rest are kept apart, so that no sum overflows. The rest borrows one to be positive.
	rest := working%time.Minute + c.sinceMidnight(c.start) + time.Minute
	minutes := c.minutesBefore(0) + int64(working/time.Minute) + int64(rest/time.Minute) - 1
	number := c.dayWith(minutes)
	left := time.Duration(minutes-c.minutesBefore(number))*time.Minute + rest%time.Minute
	return midnight(c.start).AddDate(0, 0, int(number)).Add(c.week[c.weekday(number)].after(left))
}

// EndAt returns when so much working time is done: at a pause, that is the pause's beginning.
func (c *Calendar) EndAt(working time.Duration) time.Time {
	return c.StartAt(max(working, math.MinInt64+1) - 1).Add(1)
}

// dayWith returns the day that holds a working minute, as minutesBefore counts them.
func (c *Calendar) dayWith(minute int64) int64 {
	low, high := int64(-1), int64(1)
	for c.minutesBefore(low) > minute {
		low *= 2
	}
	for c.minutesBefore(high) <= minute {
		high *= 2
	}
	return low + int64(sort.Search(int(high-low), func(i int) bool { return c.minutesBefore(low+int64(i)+1) > minute }))
}

func midnight(t time.Time) time.Time { return t.Truncate(day) }

func (c *Calendar) dayOf(t time.Time) int64 {
	return (midnight(t).Unix() - midnight(c.start).Unix()) / secondsPerDay
}

func (c *Calendar) weekday(number int64) int64 { return (int64(c.start.Weekday()) + number%7 + 7) % 7 }

// usualBefore returns the working minutes from day 0 up to a day, as if none were closed.
func (c *Calendar) usualBefore(number int64) int64 {
	days := (number%7 + 7) % 7
	minutes := (number - days) / 7 * int64(c.week.total()/time.Minute)
	for earlier := range days {
		minutes += int64(c.week[c.weekday(earlier)].until(day) / time.Minute)
	}
	return minutes
}

// minutesBefore counts the working minutes up to a day. Only differences between its results have a meaning.
func (c *Calendar) minutesBefore(number int64) int64 {
	begun := sort.Search(len(c.closed), func(i int) bool { return c.closed[i].from > number })
	if begun == 0 {
		return c.usualBefore(number)
	}
	last := c.closed[begun-1]
	return c.usualBefore(last.from) - last.lostBefore + c.usualBefore(max(number, last.to)) - c.usualBefore(last.to)
}

// sinceMidnight returns the working time of t's day up to t.
func (c *Calendar) sinceMidnight(t time.Time) time.Duration {
	if number := c.dayOf(t); c.minutesBefore(number+1) == c.minutesBefore(number) {
		return 0
	}
	return c.week[t.Weekday()].until(t.Sub(midnight(t)))
}
