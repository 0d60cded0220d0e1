package provenance

import "golang.org/x/sys/unix"

func brand() string {
	name, _ := unix.Sysctl("machdep.cpu.brand_string") // the platform alone will do without it
	return name
}
