package demand

import (
	"maps"
	"slices"

	"github.com/zogrid/zogrid/internal/seed"
)

// User is a flexible consumer of the convex scenario, which has no network.
// Serving one kW of its load takes 1 + Gamma kW at the source.
type User struct {
	Cost
	LoadKW, Gamma float64
}

// DrawUsers draws count users, with A ~ U(0.5, 1.5), B ~ U(0, 5),
// LoadKW ~ U(0, 50) and Gamma ~ U(0.03, 0.15).
func DrawUsers(count int, instanceSeed uint64) []User {
	random := seed.Stream(instanceSeed, streamPurpose)
	users := make([]User, max(count, 0))
	for i := range users {
		users[i] = User{Cost: drawCost(random), LoadKW: uniform(random, 0, 50), Gamma: uniform(random, 0.03, 0.15)}
	}
	return users
}

// ReadUsers reads a CSV file with the columns user, a, b, load_kw and gamma,
// and returns the users in order of their numbers.
func ReadUsers(path string) ([]User, error) {
	rows, err := readTable(path, userLayout, loadLayout)
	if err != nil {
		return nil, err
	}
	byNumber := make(map[int]row, len(rows))
	for _, r := range rows {
		number, err := r.identifier("user")
		if err != nil {
			return nil, err
		}
		if first, seen := byNumber[number]; seen {
			return nil, r.errorf("user", "user %d is already on line %d", number, first.Line)
		}
		byNumber[number] = r
	}
	users := make([]User, len(rows))
	for i, number := range slices.Sorted(maps.Keys(byNumber)) {
		if users[i], err = byNumber[number].user(); err != nil {
			return nil, err
		}
	}
	return users, nil
}

func (r row) user() (user User, err error) {
	if user.Cost, err = r.cost(); err != nil {
		return User{}, err
	}
	if user.LoadKW, err = r.nonNegative("load_kw"); err != nil {
		return User{}, err
	}
	if user.Gamma, err = r.number("gamma"); err != nil {
		return User{}, err
	}
	if user.Gamma <= -1 {
		return User{}, r.errorf("gamma", "%g must be greater than -1", user.Gamma)
	}
	return user, nil
}
