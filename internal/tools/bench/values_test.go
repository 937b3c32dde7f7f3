package main

import (
	"io"
	"testing"
)

func TestAValueThatDiffersIsRefused(t *testing.T) {
	for got, agrees := range map[string]bool{"-1.23456": true, "-1.234561": true, "-1.23459": false, "1.23456": false, "M429": false, "": false} {
		if err := agree("the value", got, "-123.456e-2", 5); (err == nil) != agrees {
			t.Errorf("%q: got %v", got, err)
		}
	}
}

func TestMastersAreSelectedLikeWorkloads(t *testing.T) {
	opts, err := parseOptions([]string{"--prototype", "python run.py", "M429"}, io.Discard)
	if err != nil || len(opts.masters) != 1 || len(opts.workloads) != 0 || len(opts.prototype) != 2 {
		t.Errorf("got %+v, %v", opts, err)
	}
	if _, err := parseOptions([]string{"--prototype", "run", kernelsName}, io.Discard); err == nil {
		t.Error("a prototype that would not run was accepted")
	}
}
