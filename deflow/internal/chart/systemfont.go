package chart

import (
	"cmp"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"unicode"

	xfont "golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	xfixed "golang.org/x/image/math/fixed"
	"golang.org/x/text/width"
	"gonum.org/v1/plot/vg"
)

// eastAsian reports whether a letter is Chinese, Japanese or Korean, or a sign of their width. These need no
// shaping: each has one form, and stands to the right of the one before.
func eastAsian(letter rune) bool {
	const firstJamo, lastJamo = 0x1100, 0x11ff // parts of Korean syllables, which a font must put together
	kind := width.LookupRune(letter).Kind()
	return (kind == width.EastAsianWide || kind == width.EastAsianFullwidth || kind == width.EastAsianHalfwidth) &&
		!unicode.IsMark(letter) && (letter < firstJamo || letter > lastJamo)
}

// fontFiles names the usual East Asian sans-serif fonts of Linux, macOS and Windows, the preferred first.
// WenQuanYi's are left out, since package sfnt cannot read them.
var fontFiles = []string{
	"NotoSansCJK-Regular.ttc", "NotoSansCJKsc-Regular.otf", "SourceHanSans-Regular.ttc",
	"DroidSansFallbackFull.ttf", "DroidSansFallback.ttf",
	"Hiragino Sans GB.ttc", "AppleSDGothicNeo.ttc", "Arial Unicode.ttf",
	"msyh.ttc", "YuGothR.ttc", "malgun.ttf",
}

// systemFonts looks for fonts when the first East Asian letter is drawn, so other charts pay nothing.
var systemFonts = sync.OnceValue(func() []*systemFont {
	folders := []string{"/usr/share/fonts", "/usr/local/share/fonts", "/System/Library/Fonts", "/Library/Fonts"}
	home, err := os.UserHomeDir()
	if err == nil {
		folders = append(folders, home+"/.local/share/fonts", home+"/.fonts", home+"/Library/Fonts")
	}
	windows := os.Getenv("WINDIR")
	if windows != "" {
		folders = append(folders, filepath.Join(windows, "Fonts"))
	}
	return findFonts(folders)
})

// findFonts passes over folders and files that cannot be read, as names can still be numbered.
func findFonts(folders []string) (fonts []*systemFont) {
	paths := map[string]string{}
	for _, folder := range folders {
		_ = fs.WalkDir(os.DirFS(folder), ".", func(path string, _ fs.DirEntry, _ error) error {
			paths[filepath.Base(path)] = filepath.Join(folder, path)
			return nil
		})
	}
	for _, name := range fontFiles {
		fonts = append(fonts, openFont(paths[name]))
	}
	return slices.DeleteFunc(fonts, func(f *systemFont) bool { return f == nil })
}

// A systemFont reads each letter from its file, which stays open.
type systemFont struct{ *sfnt.Font }

// openFont returns a file's font for the user's region, or else its first, or nil.
func openFont(path string) (chosen *systemFont) {
	file, err := os.Open(path)
	if err != nil {
		return nil
	}
	collection, err := sfnt.ParseCollectionReaderAt(file)
	for i := 0; err == nil && i < collection.NumFonts(); i++ {
		font, err := collection.Font(i)
		if err != nil {
			continue
		}
		family, _ := font.Name(nil, sfnt.NameIDFamily)
		if strings.HasSuffix(family, " "+region()) {
			return &systemFont{font}
		}
		chosen = cmp.Or(chosen, &systemFont{font})
	}
	if chosen == nil {
		_ = file.Close()
	}
	return chosen
}

// region says whose forms of the shared Chinese characters to use, as the names of Noto's fonts do.
func region() string {
	locale, _, _ := strings.Cut(cmp.Or(os.Getenv("LC_ALL"), os.Getenv("LANG")), ".")
	return cmp.Or(map[string]string{"ja_JP": "JP", "ko_KR": "KR", "zh_TW": "TC", "zh_HK": "HK"}[locale], "SC")
}

// systemFontFor returns a font that draws a letter correctly, or nil.
func systemFontFor(letter rune) *systemFont {
	if !eastAsian(letter) {
		return nil
	}
	for _, f := range systemFonts() {
		_, advance := f.outline(letter, 1, 0)
		if advance > 0 {
			return f
		}
	}
	return nil
}

// outline returns a letter's shape at x on the baseline, and its width, which is zero if the font lacks it.
func (f *systemFont) outline(letter rune, size, x vg.Length) (path vg.Path, advance vg.Length) {
	em := xfixed.I(int(f.UnitsPerEm()))
	index, err := f.GlyphIndex(nil, letter)
	if err != nil || index == 0 {
		return nil, 0
	}
	segments, err := f.LoadGlyph(nil, index, em, nil)
	if err != nil {
		return nil, 0
	}
	scale := size / vg.Length(em)
	for _, segment := range segments {
		var p [len(segment.Args)]vg.Point
		for i, arg := range segment.Args {
			p[i] = vg.Point{X: x + scale*vg.Length(arg.X), Y: -scale * vg.Length(arg.Y)}
		}
		switch segment.Op {
		case sfnt.SegmentOpMoveTo:
			path.Move(p[0])
		case sfnt.SegmentOpLineTo:
			path.Line(p[0])
		case sfnt.SegmentOpQuadTo:
			path.QuadTo(p[0], p[1])
		case sfnt.SegmentOpCubeTo:
			path.CubeTo(p[0], p[1], p[2])
		}
	}
	units, err := f.GlyphAdvance(nil, index, em, xfont.HintingNone)
	if err != nil {
		return nil, 0
	}
	return path, scale * vg.Length(units)
}
