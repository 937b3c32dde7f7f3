package found

// A shell visits offsets by their numbers of steps towards the corner and away from it, until visit says stop.
type shell struct {
	sector *Sector
	depths depths
	visit  func() bool

	within, visited  reach
	outward          int // the steps away in this shell
	offset           offset
	dots, numerators int // what the offset adds to each
}

// fill visits the offsets within a reach that holds the one before it, if they are new.
func (h *shell) fill(within reach) (stopped bool) {
	if h.within == (reach{}) {
		h.within.away = -1
	}
	h.visited, h.within = h.within, within
	for h.outward = 0; h.outward <= within.away; h.outward++ {
		for inward := h.outward + mostInward; inward >= within.inward; inward-- {
			if h.towards(0, inward) {
				return true
			}
		}
	}
	return false
}

func (h *shell) isIn(r reach) bool {
	return h.outward <= r.away && h.dots <= r.dots && h.numerators <= r.numerators
}

// line returns the line that is stepped on in the given turn. Those that matter least to the order come first.
func (h *shell) line(turn int) int { return h.sector.order[len(h.sector.order)-1-turn] }

func (h *shell) step(line, by int) {
	h.offset[line] += int8(by)
	if h.sector.mask.Has(line) {
		h.dots += by
	} else {
		h.numerators += by
	}
}

func (h *shell) towards(from, steps int) (stopped bool) {
	if steps == 0 {
		return h.away(0, h.outward)
	}
	for k := from; k < len(h.sector.units) && !stopped; k++ {
		line := h.line(k)
		if int(h.depths[line])+int(h.offset[line]) > 0 {
			h.step(line, -1)
			stopped = h.towards(k, steps-1)
			h.step(line, 1)
		}
	}
	return stopped
}

func (h *shell) away(from, steps int) (stopped bool) {
	if !h.isIn(h.within) {
		return false
	}
	if steps == 0 {
		return !h.isIn(h.visited) && h.visit()
	}
	for k := from; k < len(h.sector.units) && !stopped; k++ {
		line := h.line(k)
		if h.offset[line] >= 0 {
			h.step(line, 1)
			stopped = h.away(k, steps-1)
			h.step(line, -1)
		}
	}
	return stopped
}
