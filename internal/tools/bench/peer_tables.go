package main

import (
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
)

var (
	// CO[f[integral's indices],f[master's indices]] = coefficient;
	ratracerTerm = regexp.MustCompile(`CO\[\w+\[([-\d,]+)\],\w+\[([-\d,]+)\]\]=([^;]*);`)

	// FIRE numbers the integrals. It lists {number,{{master,"coefficient"},…}}
	// for each, and then {number,{problem,{indices}}}.
	fireResult = regexp.MustCompile(`\{(\d+),\{((?:\{\d+,"[^"]*"\},?)*)\}\}`)
	fireTerm   = regexp.MustCompile(`\{(\d+),"([^"]*)"\}`)
	fireNumber = regexp.MustCompile(`\{(\d+),\{\d+,\{([-\d,]+)\}\}\}`)
)

func readRatracer(r io.Reader, at point, w workload) (table, error) {
	text, err := readWithoutSpaces(r)
	if err != nil {
		return nil, err
	}
	results := table{}
	for _, term := range ratracerTerm.FindAllStringSubmatch(text, -1) {
		if err := results.addPeerTerm(at, w.family, term[1], term[2], term[3]); err != nil {
			return nil, err
		}
	}
	// It writes nothing for an integral that is one of its masters.
	for _, master := range results.basis() {
		if results[master] == nil {
			results[master] = combination{master: 1}
		}
	}
	return results, nil
}

func readFIRE(r io.Reader, at point, w workload) (table, error) {
	text, err := readWithoutSpaces(r)
	if err != nil {
		return nil, err
	}
	indices := map[string]string{}
	for _, entry := range fireNumber.FindAllStringSubmatch(text, -1) {
		indices[entry[1]] = entry[2]
	}
	results := table{}
	for _, result := range fireResult.FindAllStringSubmatch(text, -1) {
		for _, term := range fireTerm.FindAllStringSubmatch(result[2], -1) {
			if err := results.addPeerTerm(at, w.family, indices[result[1]], indices[term[1]], term[2]); err != nil {
				return nil, err
			}
		}
	}
	return results, nil
}

func readWithoutSpaces(r io.Reader) (string, error) {
	text, err := io.ReadAll(r)
	return strings.Join(strings.Fields(string(text)), ""), err
}

func (t table) addPeerTerm(at point, f family, integralIndices, masterIndices, coefficient string) error {
	integral, err := f.peerIntegralName(integralIndices)
	if err != nil {
		return err
	}
	master, err := f.peerIntegralName(masterIndices)
	if err != nil {
		return err
	}
	if t[integral] == nil {
		t[integral] = combination{}
	}
	if t[integral][master], err = at.evaluate(coefficient); err != nil {
		return fmt.Errorf("%s: %w", integral, err)
	}
	return nil
}

// peerIntegralName translates a peer's list of indices.
func (f family) peerIntegralName(list string) (string, error) {
	var indices []int
	for text := range strings.SplitSeq(list, ",") {
		index, err := strconv.Atoi(text)
		if err != nil {
			return "", fmt.Errorf("%q is not a list of indices", list)
		}
		indices = append(indices, index)
	}
	return f.integralName(indices), nil
}
