package topologies

import (
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

const MaxIndex = 100

func Book() *rules.Book

type BasisIntegral struct {
	Name       string
	Definition string
	Loops      int
}

func Basis() []BasisIntegral

type Definition struct {
	Index   string
	Formula string
}

type Family struct{ _ int }

func Families() []*Family
func (f *Family) Lines() []Definition
func (f *Family) Loops() int
func (f *Family) Name() string
func (f *Family) Numerators() []Definition
func (f *Family) Scale() string

type IndexError struct {
	Position int
	Cause    string
}

func (e *IndexError) Error() string

type Integral struct{ _ int }

func NewIntegral(family string, indices ...int) (Integral, error)
func (in Integral) Family() *Family
func (in Integral) Indices() []int
func (in Integral) Internal() rules.Integral
func (in Integral) String() string

type Master struct{ _ int }

func NewMaster(powers rules.Master) Master
func (m Master) Internal() rules.Master
func (m Master) String() string

// The rest is from the second release.

func FourLoopBasis() []BasisIntegral
func FourLoopFamilies() []*Family
