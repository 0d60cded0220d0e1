package xlsx

import (
	"archive/zip"
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"
)

// workbook packs the XML of a sheet's rows. The styles from 1 on have the given number formats.
func workbook(t *testing.T, properties, rows string, formats ...string) []byte {
	t.Helper()
	var codes, styles string
	for i, code := range formats {
		codes += fmt.Sprintf(`<numFmt numFmtId="%d" formatCode="%s"/>`, 200+i, code)
		styles += fmt.Sprintf(`<xf numFmtId="%d"/>`, 200+i)
	}
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	for name, content := range map[string]string{
		"workbook.xml": `<workbook><workbookPr ` + properties + `/><sheets><sheet name="A" id="1"/></sheets></workbook>`,
		"_rels/workbook.xml.rels": `<Relationships><Relationship Id="1" Type="worksheet" Target="sheet.xml"/>` +
			`<Relationship Id="2" Type="styles" Target="styles.xml"/></Relationships>`,
		"styles.xml": `<styleSheet><numFmts>` + codes + `</numFmts><cellXfs><xf/>` + styles + `</cellXfs></styleSheet>`,
		"sheet.xml":  `<worksheet><sheetData>` + rows + `</sheetData></worksheet>`,
	} {
		part, err := archive.Create("xl/" + name)
		if err == nil {
			_, err = part.Write([]byte(content))
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func wantCells(t *testing.T, data []byte, want ...string) {
	t.Helper()
	if got, err := readBack(data); err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
}

// Day 45414 is 2 May 2024, and 1462 days later where the workbook counts from 1904.
func TestANumberIsReadByItsFormat(t *testing.T) {
	for _, c := range []struct{ properties, format, stored, want string }{
		{"", "[h]", "1.5", "36:00:00"},
		{"", "[mm]", "0.0625", "1:30:00"},
		{"", "[h]:mm", "-0.0625", "-1:30:00"},
		{"", "[Red]0.0", "1.5", "1.5"},
		{"", "dd.mm.yyyy", "45414", "2024-05-02"},
		{"", "d/m h:mm", "45414.5", "2024-05-02 12:00:00"},
		{`date1904="0"`, "d mmm", "45414", "2024-05-02"},
		{`date1904="1"`, "d mmm", "45414", "2028-05-03"},
		{`date1904="true"`, "d mmm", "45414", "2028-05-03"},
	} {
		wantCells(t, workbook(t, c.properties, `<row><c s="1"><v>`+c.stored+`</v></c></row>`, c.format), c.want)
	}
}

func TestTruthValuesAndTextWithAPhoneticGuide(t *testing.T) {
	const row = `<row><c t="b"><v>0</v></c><c t="b"><v>false</v></c><c t="b"><v>1</v></c>` +
		`<c t="inlineStr"><is><t>切断</t><rPh><t>セツダン</t></rPh></is></c><c t="inlineStr"><is><t>溶接</t></is></c></row>`
	wantCells(t, workbook(t, "", row), "FALSE", "FALSE", "TRUE", "切断", "溶接")
}

func TestARowOrCellThatComesTwiceIsRefused(t *testing.T) {
	for _, rows := range []string{
		`<row r="2"><c><v>1</v></c></row><row r="2"><c><v>2</v></c></row>`,
		`<row><c r="B1"><v>1</v></c><c r="B1"><v>2</v></c></row>`,
	} {
		if got, err := readBack(workbook(t, "", rows)); err == nil || !strings.Contains(err.Error(), "out of place") {
			t.Errorf("%s gave %q, %v", rows, got, err)
		}
	}
}
