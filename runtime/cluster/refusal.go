package cluster

import (
	"errors"
	"fmt"
	"regexp"

	"github.com/nats-io/nats.go"
)

var (
	errDenied = errors.New("NATS denies this user a permission")
	// errCredentials lasts until a connection succeeds, since the server or a credentials file may be put right.
	errCredentials = errors.New("NATS now refuses the credentials that it accepted before: the token, password or credentials file has changed or been revoked")

	// deniedSubject finds our subjects only, since a caller's own connection may have other uses.
	deniedSubject = regexp.MustCompile(`(Publish|Subscription) to "((?:sanguine|\$O\.sanguine|\$JS\.|_INBOX)[^"]*)"`)
)

// hearRefusals turns what the server says out of band into the error of every call.
func (c *Cluster) hearRefusals() {
	onError := c.conn.ErrorHandler()
	c.conn.SetErrorHandler(func(conn *nats.Conn, subscription *nats.Subscription, err error) {
		if refusal := refusalIn(err); refusal != nil {
			c.bus.Refuse(refusal)
		}
		if onError != nil {
			onError(conn, subscription, err)
		}
	})
	onReconnect := c.conn.ReconnectHandler()
	c.conn.SetReconnectHandler(func(conn *nats.Conn) {
		c.bus.Readmit()
		if onReconnect != nil {
			onReconnect(conn)
		}
	})
}

func refusalIn(err error) error {
	if errors.Is(err, nats.ErrAuthorization) {
		return errCredentials
	}
	match := deniedSubject.FindStringSubmatch(err.Error())
	switch {
	case !errors.Is(err, nats.ErrPermissionViolation) || match == nil:
		return nil
	case match[1] == "Publish":
		return fmt.Errorf("%w: to publish to %s", errDenied, match[2])
	}
	return fmt.Errorf("%w: to subscribe to %s", errDenied, match[2])
}
