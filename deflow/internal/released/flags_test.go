package released

import (
	"regexp"
	"strings"
	"testing"
)

func TestFlagsKeepTheirTypesAndDefaults(t *testing.T) { checkFacts(t, flagsFile, same) }

var (
	subcommandLine = regexp.MustCompile(`(?m)^  (\S+)`)
	flagLine       = regexp.MustCompile(`(?m)^ +(?:(-\w), )?(--[\w-]+)(.*)$`)
	flagDefault    = regexp.MustCompile(`\(default (".*"|-?\w\S*)\)$`)
)

func flagFacts(t *testing.T, _ string) facts {
	found := facts{}
	addFlags(t, found, "deflow")
	addFlags(t, found, "kernel-setup")
	return found
}

// addFlags reads a command's help, and that of its subcommands.
func addFlags(t *testing.T, found facts, command string) {
	found[command] = "a command"
	help := runCommand(t, command+" --help")
	_, flags, _ := strings.Cut(help, "\nFlags:\n")
	for _, match := range flagLine.FindAllStringSubmatch(flags, -1) {
		short, name, usage := match[1], match[2], match[3]
		if name == "--help" {
			continue
		}
		kind := flagType(t, command, name)
		// The flag library quotes the default of a text flag, so one without quotes is only the help's own wording.
		stated := flagDefault.FindStringSubmatch(usage)
		if stated != nil && (kind != "text" || strings.HasPrefix(stated[1], `"`)) {
			kind += ", by default " + stated[1]
		}
		found[command+" "+name] = kind
		if short != "" {
			found[command+" "+short] = "short for " + name
		}
	}
	_, subcommands, _ := strings.Cut(help, "\nAvailable Commands:\n")
	subcommands, _, _ = strings.Cut(subcommands, "\n\n")
	for _, match := range subcommandLine.FindAllStringSubmatch(subcommands, -1) {
		if name := match[1]; name != "help" && name != "completion" {
			addFlags(t, found, command+" "+name)
		}
	}
}

// flagType gives a flag a value that only text can hold, and sees which parser refuses it.
// The help cannot tell, as it shows a word such as FILE in place of many types.
func flagType(t *testing.T, command, name string) string {
	_, err := tryCommand(t, command+" "+name+`=x" --help`)
	if err == nil {
		return "text"
	}
	for _, parser := range [][2]string{
		{"ParseBool", "switch"}, {"ParseInt", "integer"}, {"ParseUint", "unsigned integer"}, {"ParseFloat", "number"},
		{"invalid duration", "duration"}, {"key=value", "name=value pairs"}, {"non-quoted-field", "list with commas"},
	} {
		if strings.Contains(err.Error(), parser[0]) {
			return parser[1]
		}
	}
	return "text of a fixed form"
}
