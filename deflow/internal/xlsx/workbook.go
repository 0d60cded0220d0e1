package xlsx

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"
)

const (
	// MaxUnpacked caps the bytes that reading one workbook may unpack.
	MaxUnpacked = 256 << 20
	// maxIndexPart caps the parts that are decoded whole: the list of sheets, the relations and the styles.
	maxIndexPart = 16 << 20
	maxSheets    = 1000
)

// A Workbook is an opened xlsx file.
type Workbook struct {
	Sheets []string // the names of the visible worksheets, in the order of their tabs

	sheetParts []string
	parts      map[string]*zip.File
	unpacked   uint64
	shared     []string
	formats    []format // by style
	from1904   bool
	stale      bool // it asks to be recalculated on opening, so its writer may not have calculated it
}

// Open reads a workbook's list of sheets, its styles and its shared texts.
func Open(data []byte) (*Workbook, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, damaged(err)
	}
	book := &Workbook{parts: make(map[string]*zip.File)}
	for _, file := range archive.File {
		book.parts[partKey(file.Name)] = file
	}
	main := "xl/workbook.xml"
	roots, _ := book.relations("") // some writers leave them out, and the usual place serves
	for _, root := range roots {
		if root.is("officeDocument") {
			main = root.Target
		}
	}
	if book.parts[partKey(main)] == nil || !strings.HasSuffix(main, ".xml") {
		return nil, errors.New("this is a zip archive but no xlsx workbook: " +
			"unpack it, or save the sheet as .xlsx or CSV")
	}
	return book, book.readIndex(main)
}

func (b *Workbook) readIndex(main string) error {
	var index struct {
		Properties struct {
			From1904 string `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Calculation struct {
			OnLoad string `xml:"fullCalcOnLoad,attr"`
		} `xml:"calcPr"`
		Sheets []struct {
			Name  string `xml:"name,attr"`
			State string `xml:"state,attr"`
			ID    string `xml:"id,attr"`
		} `xml:"sheets>sheet"`
	}
	if err := b.decode(main, &index); err != nil {
		return err
	}
	if len(index.Sheets) > maxSheets {
		return fmt.Errorf("the workbook has %d sheets, and the limit is %d: copy the times to a new one",
			len(index.Sheets), maxSheets)
	}
	b.from1904, b.stale = isTrue(index.Properties.From1904), isTrue(index.Calculation.OnLoad)
	worksheets, err := b.followLinks(main)
	if err != nil {
		return err
	}
	// The sheets are charged now, so that too large a workbook is refused before any is unpacked.
	for _, sheet := range index.Sheets {
		part, ok := worksheets[sheet.ID]
		if ok && (sheet.State == "" || sheet.State == "visible") {
			if err := b.charge(part, MaxUnpacked); err != nil {
				return err
			}
			b.Sheets, b.sheetParts = append(b.Sheets, unescape(sheet.Name)), append(b.sheetParts, part)
		}
	}
	return nil
}

func isTrue(attribute string) bool { return attribute == "1" || attribute == "true" }

// followLinks reads the styles and the shared texts, and returns the parts of the worksheets by their ids.
func (b *Workbook) followLinks(main string) (map[string]string, error) {
	links, err := b.relations(main)
	if err != nil {
		return nil, err
	}
	worksheets := make(map[string]string)
	for _, link := range links {
		switch {
		case link.is("worksheet"):
			worksheets[link.ID] = link.Target
		case link.is("styles"):
			err = b.readStyles(link.Target)
		case link.is("sharedStrings"):
			err = b.readShared(link.Target)
		}
		if err != nil {
			return nil, err
		}
	}
	return worksheets, nil
}

type link struct {
	ID     string `xml:"Id,attr"`
	Type   string `xml:"Type,attr"`
	Target string `xml:"Target,attr"`
}

func (l link) is(kind string) bool { return path.Base(l.Type) == kind }

// relations returns the links of a part, with their targets as paths from the top of the archive.
func (b *Workbook) relations(part string) ([]link, error) {
	folder, name := path.Split(part)
	var list struct {
		Links []link `xml:"Relationship"`
	}
	err := b.decode(folder+"_rels/"+name+".rels", &list)
	for i, l := range list.Links {
		if !path.IsAbs(l.Target) {
			list.Links[i].Target = path.Join(folder, l.Target)
		}
	}
	return list.Links, err
}

func partKey(name string) string {
	return strings.ToLower(strings.TrimPrefix(strings.ReplaceAll(name, `\`, "/"), "/"))
}

// charge counts a part's declared size against the cap. archive/zip fails a part that runs past its declared size.
func (b *Workbook) charge(part string, limit uint64) error {
	file := b.parts[partKey(part)]
	if file == nil {
		return damaged(fmt.Errorf("it lacks its part %q", part))
	}
	if file.UncompressedSize64 > min(limit, MaxUnpacked-b.unpacked) {
		return fmt.Errorf("the workbook is too large when unpacked (the limit is %d MB): "+
			"save the sheet with the times as CSV", limit>>20)
	}
	b.unpacked += file.UncompressedSize64
	return nil
}

// parse runs read on a part that has been charged.
func (b *Workbook) parse(part string, read func(*xml.Decoder) error) error {
	file, err := b.parts[partKey(part)].Open()
	if err != nil {
		return damaged(err)
	}
	defer func() { _ = file.Close() }()
	if err := read(xml.NewDecoder(file)); err != nil {
		return err
	}
	// The checksum is verified at the end of the part.
	_, err = io.Copy(io.Discard, file)
	return damaged(err)
}

func (b *Workbook) decode(part string, into any) error {
	if err := b.charge(part, maxIndexPart); err != nil {
		return err
	}
	return b.parse(part, func(decoder *xml.Decoder) error { return damaged(decoder.Decode(into)) })
}

func damaged(cause error) error {
	if cause == nil {
		return nil
	}
	return fmt.Errorf("the workbook is damaged (%w): open it in a spreadsheet program and save it again", cause)
}
