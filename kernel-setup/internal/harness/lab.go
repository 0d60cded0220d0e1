package harness

import (
	"net"
	"os"
	"path/filepath"
	"regexp"
	"syscall"
	"time"
)

// A Lab is a running JupyterLab.
type Lab struct {
	Address     string // as printed for the user to open
	Host, Token string
	Process     int
}

var labAddress = regexp.MustCompile(`http://(127\.0\.0\.1:\d+)/lab\S*\?token=(\w{32,})\s`)

// Lab serves the user's folder, or the one that a --dir names, with "kernel-setup lab".
func (u *User) Lab(args ...string) Lab {
	u.t.Helper()
	return u.Serve("kernel-setup", append([]string{"lab"}, args...)...)
}

// Serve runs a command that starts JupyterLab until the test ends, and waits for it to listen.
func (u *User) Serve(program string, args ...string) Lab {
	t := u.t
	t.Helper()
	server := u.Command(program, append(args, "--no-browser", "--port=18888")...)
	log := Must(os.Create(filepath.Join(t.TempDir(), "lab.log")))(t)
	defer func() { _ = log.Close() }()
	server.Stderr = log
	if err := server.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		defer time.AfterFunc(time.Minute, func() { _ = server.Process.Kill() }).Stop()
		_ = server.Process.Signal(syscall.SIGTERM)
		_ = server.Wait()
	})
	for start := time.Now(); time.Since(start) < 3*time.Minute; time.Sleep(200 * time.Millisecond) {
		address := labAddress.FindStringSubmatch(Read(t, log.Name()))
		if address == nil {
			continue
		}
		// Jupyter prints its address a moment before it listens.
		connection, err := net.Dial("tcp", address[1])
		if err == nil {
			_ = connection.Close()
			return Lab{address[0][:len(address[0])-1], address[1], address[2], server.Process.Pid}
		}
	}
	t.Fatalf("JupyterLab does not listen at an address with a token:\n%s", Read(t, log.Name()))
	return Lab{}
}
