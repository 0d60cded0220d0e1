package store

import (
	"encoding/binary"
	"io"
)

// This file reads rows straight from the pages of an SQLite file, as www.sqlite.org/fileformat2.html lays them out.
// SQLite itself stops at the first bad page, and cannot reach the rows below a bad inner page.

const (
	fileHeaderSize  = 100
	defaultPageSize = 4096
	lockPageOffset  = 1 << 30 // SQLite leaves the page at this offset empty

	// Offsets in the file's header.
	pageSizeAt, pageCountAt, freeListAt, versionAt, applicationAt = 16, 28, 32, 60, 68

	// The first byte of a page in a tree.
	indexInner, tableInner, indexLeaf, tableLeaf = 2, 5, 10, 13
)

// A pageFile is an SQLite file that may be damaged anywhere.
type pageFile struct {
	file            io.ReaderAt
	size, pageSize  int64
	header          []byte
	knownWithoutRow map[int64]bool // the numbers of free pages, and of those that continue a long row
}

// A cell is a row of a table, or an entry of an index.
type cell struct {
	offset  int64 // in the file
	inIndex bool
	id      int64 // of a row
	// shape has a letter for each field: n for null, i for an integer, t for text, b for bytes, ? for any other.
	shape  string
	fields []field
}

type field struct {
	number int64
	bytes  []byte
}

func newPageFile(file io.ReaderAt, size int64) *pageFile {
	f := &pageFile{file: file, size: size, pageSize: fileHeaderSize, knownWithoutRow: map[int64]bool{}}
	f.header = f.page(1)
	f.pageSize = int64(binary.BigEndian.Uint16(f.header[pageSizeAt:]))
	if f.pageSize == 1 {
		f.pageSize = 1 << 16
	}
	// deflow keeps the default, so another size counts only if the second page starts there.
	if f.pageSize < 512 || f.pageSize&(f.pageSize-1) != 0 || !inTree(f.page(2)[0]) {
		f.pageSize = defaultPageSize
	}
	return f
}

func inTree(kind byte) bool {
	return kind == indexInner || kind == tableInner || kind == indexLeaf || kind == tableLeaf
}

func word(bytes []byte, at int) int64 { return int64(binary.BigEndian.Uint32(bytes[at:])) }

func (f *pageFile) pages() int64 { return (f.size + f.pageSize - 1) / f.pageSize }

// page returns a page, counted from 1, with zeros for what cannot be read.
func (f *pageFile) page(number int64) []byte {
	page := make([]byte, f.pageSize)
	_, _ = f.file.ReadAt(page, (number-1)*f.pageSize) // a bad sector is damage like any other
	return page
}

// skipFreePages marks the pages of deleted rows. It stops at a list that is not plausible.
func (f *pageFile) skipFreePages() {
	for trunk := word(f.header, freeListAt); trunk > 1 && trunk <= f.pages() && !f.knownWithoutRow[trunk]; {
		page := f.page(trunk)
		count := word(page, 4)
		if inTree(page[0]) || 8+4*count > f.pageSize {
			return
		}
		f.knownWithoutRow[trunk] = true
		for i := range int(count) {
			f.knownWithoutRow[word(page, 8+4*i)] = true
		}
		trunk = word(page, 0)
	}
}

// scan hands take every cell that can be read, and returns how many pages are missing or damaged.
func (f *pageFile) scan(take func(cell)) (badPages int) {
	f.skipFreePages()
	f.knownWithoutRow[lockPageOffset/f.pageSize+1] = true
	var doubtful []int64
	for number := int64(2); number <= f.pages(); number++ { // the first holds only the schema
		if !f.knownWithoutRow[number] && !f.scanPage(number, take) {
			doubtful = append(doubtful, number)
		}
	}
	for _, number := range doubtful {
		if !f.knownWithoutRow[number] {
			badPages++
		}
	}
	if word(f.header, applicationAt) == applicationID {
		badPages += int(max(word(f.header, pageCountAt)-f.pages(), 0))
	}
	return badPages
}

func (f *pageFile) scanPage(number int64, take func(cell)) (whole bool) {
	page := f.page(number)
	kind, pointers := page[0], page[8:]
	if !inTree(kind) || kind == tableInner {
		return kind == tableInner
	}
	if kind == indexInner {
		pointers = page[12:]
	}
	count := int(binary.BigEndian.Uint16(page[3:]))
	if 2*count > len(pointers) {
		return false
	}
	whole = true
	for i := range count {
		c, ok := f.cellAt(number, page, int(binary.BigEndian.Uint16(pointers[2*i:])))
		if ok {
			take(c)
		}
		whole = whole && ok
	}
	return whole
}

func (f *pageFile) cellAt(number int64, page []byte, at int) (c cell, ok bool) {
	c = cell{offset: (number-1)*f.pageSize + int64(at), inIndex: page[0] != tableLeaf}
	if page[0] == indexInner {
		at += 4 // the number of a child page
	}
	if at >= len(page) {
		return c, false
	}
	size, rest := varint(page[at:])
	if !c.inIndex {
		c.id, rest = varint(rest)
	}
	if size <= 0 || size > f.size {
		return c, false
	}
	payload := f.payload(rest, size, c.inIndex)
	if int64(len(payload)) != size {
		return c, false
	}
	c.shape, c.fields, ok = splitFields(payload)
	return c, ok
}

// payload returns a cell's content, of which a long one goes on in a chain of pages. After damage it is short.
func (f *pageFile) payload(start []byte, size int64, inIndex bool) []byte {
	// The file format gives these sizes as formulas.
	most, least := f.pageSize-35, (f.pageSize-12)*32/255-23
	if inIndex {
		most = (f.pageSize-12)*64/255 - 23
	}
	if size <= most {
		return start[:min(size, int64(len(start)))]
	}
	local := least + (size-least)%(f.pageSize-4)
	if local > most {
		local = least
	}
	if local+4 > int64(len(start)) {
		return nil
	}
	payload := start[:local:local]
	var chain []int64
	for next := word(start, int(local)); int64(len(payload)) < size; {
		if next < 2 || next > f.pages() {
			return nil
		}
		page := f.page(next)
		if inTree(page[0]) {
			return nil
		}
		payload = append(payload, page[4:min(f.pageSize, 4+size-int64(len(payload)))]...)
		chain, next = append(chain, next), word(page, 0)
	}
	for _, number := range chain {
		f.knownWithoutRow[number] = true
	}
	return payload
}

// splitFields reads a payload: its header's size, a code for each field's type and size, and the fields.
func splitFields(payload []byte) (shape string, fields []field, ok bool) {
	headerSize, rest := varint(payload)
	start := int64(len(payload) - len(rest))
	if headerSize < start || headerSize > int64(len(payload)) {
		return "", nil, false
	}
	var letters []byte
	codes, body := payload[start:headerSize], payload[headerSize:]
	for len(codes) > 0 {
		var code int64
		code, codes = varint(codes)
		letter, size := fieldType(code)
		if size > int64(len(body)) {
			return "", nil, false
		}
		value := field{bytes: body[:size]}
		if letter == 'i' {
			value.number = integer(code, value.bytes)
		}
		letters, fields, body = append(letters, letter), append(fields, value), body[size:]
	}
	return string(letters), fields, true
}

func fieldType(code int64) (letter byte, size int64) {
	switch {
	case code < 0:
		return '?', 0
	case code < 12:
		return "niiiiii?ii??"[code], [12]int64{0, 1, 2, 3, 4, 6, 8, 8}[code]
	}
	return "bt"[code%2], (code - 12) / 2
}

func integer(code int64, bytes []byte) int64 {
	if len(bytes) == 0 {
		return code - 8 // the codes 8 and 9 stand for 0 and 1
	}
	value := int64(int8(bytes[0]))
	for _, b := range bytes[1:] {
		value = value<<8 | int64(b)
	}
	return value
}

// varint reads SQLite's kind, which is big-endian and takes all eight bits of a ninth byte.
func varint(bytes []byte) (value int64, rest []byte) {
	for i, b := range bytes {
		if i == 8 {
			return value<<8 | int64(b), bytes[9:]
		}
		value = value<<7 | int64(b&0x7f)
		if b < 0x80 {
			return value, bytes[i+1:]
		}
	}
	return -1, nil
}
