package sheet

import (
	"archive/zip"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"
)

// This reads .xlsx itself, as it needs only the cells' values: a full workbook
// library would add 25 CPU-seconds to the first build of every user.

const (
	maxUnpackedBytes = 256 << 20
	maxSheets        = 400
	// maxOutlineBytes bounds the parts that are read whole: the lists of sheets and of styles.
	maxOutlineBytes = 16 << 20
)

// IsWorkbook reports whether data is a zip archive, as every .xlsx file is.
func IsWorkbook(data []byte) bool { return bytes.HasPrefix(data, []byte("PK\x03\x04")) }

type workbook struct {
	parts         map[string]*zip.File // by name in lower case
	sharedStrings []string
	styles        []style
	from1904      bool
	// awaitsCalculation is set by a writer that leaves formulas to the program that opens the file.
	awaitsCalculation bool

	// What has been spent of the limits.
	unpacked                       uint64
	written, sharedBytes, topCells int
}

func readWorkbook(name string, data []byte) (pages []page, err error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, fmt.Errorf("the workbook is damaged or cut short: %w", err)
	}
	w := &workbook{parts: map[string]*zip.File{}}
	for _, file := range archive.File {
		w.parts[strings.ToLower(strings.ReplaceAll(file.Name, `\`, "/"))] = file
	}
	switch {
	case w.parts["xl/workbook.xml"] != nil:
	case w.parts["content.xml"] != nil, w.parts["xl/workbook.bin"] != nil:
		return nil, errors.New("this is an .ods or .xlsb workbook: save it as .xlsx or CSV")
	default:
		return nil, errors.New("this is a zip archive, and no .xlsx workbook: unpack it first")
	}
	sheets, err := w.readOutline()
	if err != nil {
		return nil, err
	}
	if len(sheets) > maxSheets {
		return nil, fmt.Errorf("the workbook has more than the limit of %d sheets", maxSheets)
	}
	for _, s := range sheets {
		p := page{place: name, separators: []byte{sparse}}
		if len(sheets) > 1 {
			p.sheet = fmt.Sprintf("%.40s", s.name)
			p.place = name + "[" + p.sheet + "]"
		}
		if p.text, err = w.readSheet(s.part); err != nil {
			return nil, err
		}
		pages = append(pages, p)
	}
	return pages, nil
}

type sheetPart struct{ name, part string }

// readOutline reads the strings and styles, and lists the visible sheets.
func (w *workbook) readOutline() (sheets []sheetPart, err error) {
	var book struct {
		Properties struct {
			From1904 bool `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Calculation struct {
			OnLoad    string `xml:"fullCalcOnLoad,attr"`
			OnSave    string `xml:"calcOnSave,attr"`
			Completed string `xml:"calcCompleted,attr"`
		} `xml:"calcPr"`
		Sheets []struct {
			Name  string `xml:"name,attr"`
			ID    string `xml:"id,attr"`
			State string `xml:"state,attr"`
		} `xml:"sheets>sheet"`
	}
	var links struct {
		List []struct {
			ID     string `xml:"Id,attr"`
			Type   string `xml:"Type,attr"`
			Target string `xml:"Target,attr"`
		} `xml:"Relationship"`
	}
	if err := cmp.Or(
		w.read("xl/workbook.xml", maxOutlineBytes, func(t *tokens) error { return t.outlineDecoder().Decode(&book) }),
		w.read("xl/_rels/workbook.xml.rels", maxOutlineBytes, func(t *tokens) error { return t.outlineDecoder().Decode(&links) }),
	); err != nil {
		return nil, err
	}
	w.from1904 = book.Properties.From1904
	isNo := func(flag string) bool { return flag == "0" || flag == "false" }
	calculation := book.Calculation
	w.awaitsCalculation = calculation.OnLoad != "" && !isNo(calculation.OnLoad) || isNo(calculation.OnSave) || isNo(calculation.Completed)
	worksheets := map[string]string{}
	for _, link := range links.List {
		part, absolute := strings.CutPrefix(link.Target, "/")
		if !absolute {
			part = path.Join("xl", part)
		}
		switch path.Base(link.Type) {
		case "worksheet":
			worksheets[link.ID] = part
		case "sharedStrings":
			err = w.read(part, maxUnpackedBytes, w.readSharedStrings)
		case "styles":
			err = w.read(part, maxOutlineBytes, w.readStyles)
		}
		if err != nil {
			return nil, err
		}
	}
	for _, s := range book.Sheets {
		if part := worksheets[s.ID]; part != "" && (s.State == "" || s.State == "visible") {
			sheets = append(sheets, sheetPart{s.Name, part})
		}
	}
	return sheets, nil
}

// read decodes one part. Its stated size can be trusted, as package zip fails
// on a part that runs past it.
func (w *workbook) read(name string, maxBytes uint64, decode func(*tokens) error) error {
	part := w.parts[strings.ToLower(name)]
	if part == nil {
		return fmt.Errorf("the workbook is damaged: it lacks %.60q", name)
	}
	const openingCost = 4096 // so that one small part cannot be named without end
	if w.unpacked += min(part.UncompressedSize64, maxBytes) + openingCost; part.UncompressedSize64 > maxBytes || w.unpacked > maxUnpackedBytes {
		return errTooLarge
	}
	reader, err := part.Open()
	if err == nil {
		defer func() { _ = reader.Close() }()
		err = decode(newTokens(reader))
	}
	if err == nil {
		_, err = io.Copy(io.Discard, reader) // the checksum comes last
	}
	if _, isLimit := errors.AsType[limitError](err); err != nil && !isLimit {
		return fmt.Errorf("the workbook is damaged: %.60s: %w", name, err)
	}
	return err
}
