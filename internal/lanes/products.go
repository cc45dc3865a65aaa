package lanes

import "unsafe"

// Product takes Times·(one complex number) from another. A list of them solves a sparse triangular system.
type Product struct {
	Times    Block
	to, from uint32 // offsets
}

// Pair names the two numbers of a [Product].
type Pair struct{ To, From int32 }

// Products is a list of products, tied to its numbers.
type Products struct {
	list     []Product
	numbers  []float64
	subtract func(list []Product, numbers []float64)
}

// NewProducts serves one point. Its two lanes are the parts of a number.
func (k *Kernel) NewProducts(pairs []Pair, numbers []complex128) *Products {
	return &Products{twin.products(pairs, partsOf(numbers)), partsOf(numbers), k.subtractOne}
}

// Transposed returns the transposed map of a list from NewProducts, on as many other numbers. It shares the blocks.
func (k *Kernel) Transposed(p *Products, numbers []complex128) *Products {
	parts := partsOf(numbers)
	return &Products{p.list, parts[:len(p.numbers):len(parts)], k.pullOne}
}

func partsOf(numbers []complex128) []float64 {
	return unsafe.Slice((*float64)(unsafe.Pointer(unsafe.SliceData(numbers))), 2*len(numbers))
}

// NewLaneProducts serves a point in each lane. Number i has its parts in rows 2i and 2i+1.
func (k *Kernel) NewLaneProducts(pairs []Pair, rows []float64) *Products {
	return &Products{k.products(pairs, rows), rows, k.subtract}
}

func (k *Kernel) products(pairs []Pair, rows []float64) []Product {
	list := make([]Product, len(pairs))
	for i, p := range pairs {
		list[i].to, list[i].from = k.complexOffset(int(p.To), rows), k.complexOffset(int(p.From), rows)
	}
	return list
}

func (k *Kernel) complexOffset(number int, rows []float64) uint32 {
	return k.offset(2*number, len(rows)/k.Width-1)
}

// Times returns a product's block, for the caller to fill in.
func (p *Products) Times(i int) *Block { return &p.list[i].Times }

// Subtract carries out the products in their order.
func (p *Products) Subtract() { p.subtract(p.list, p.numbers) }

func subtractGo(list []Product, numbers []float64) {
	for i := range list {
		p := &list[i]
		from, to := (*[2]float64)(numbers[p.from:]), (*[2]float64)(numbers[p.to:])
		re, im := from[0], from[1]
		to[0], to[1] = to[0]-dot(p.Times[0], re, p.Times[2], im), to[1]-dot(p.Times[1], im, p.Times[3], re)
	}
}

func pullGo(list []Product, numbers []float64) {
	for i := len(list) - 1; i >= 0; i-- {
		p := &list[i]
		from, to := (*[2]float64)(numbers[p.from:]), (*[2]float64)(numbers[p.to:])
		re, im := to[0], to[1]
		from[0], from[1] = from[0]-dot(p.Times[0], re, p.Times[3], im), from[1]-dot(p.Times[1], im, p.Times[2], re)
	}
}
