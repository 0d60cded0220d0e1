package formats

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A vocabulary lists folded words, with a space on each side of each. They are English and Portuguese, and the
// commonest of Spanish, French, German and Italian.
type vocabulary string

const (
	jobWords vocabulary = " job jobs order orders task tasks part parts product products item items batch lot sku article wo work" +
		" tarefa tarefas pedido pedidos ordem ordens produto produtos peca pecas lote trabalho trabajo tarea orden producto pieza" +
		" tache commande produit piece auftrag produkt teil artikel lavoro commessa ordine prodotto" +
		" auftrage auftrags auftragsnr auftragsnummer fertigungsauftrag artikelnr artikelnummer teilenr teilenummer workorder ordenes trabajos "
	machineWords vocabulary = " machine machines mach mc station stations workstation stage stages operation operations process" +
		" resource processor step center centre workcenter workcentre maquina maquinas maq estacao etapa etapas estagio operacao" +
		" processo recurso posto estacion operacion proceso poste etape maschine maschinen macchina fase" +
		" arbeitsplatz arbeitsgang anlage setor equipamento equipment "
	// processWords mark a label as a machine's.
	processWords vocabulary = " cut cutting saw sawing drill drilling mill milling lathe turning grind grinding weld welding paint" +
		" painting polish polishing sand sanding press pressing bend bending assemble assembly pack packing packaging inspect" +
		" inspection testing wash washing dry drying mix mixing bake baking oven print printing fold folding bind binding sew sewing" +
		" finish finishing coating corte serra furacao torno fresa solda soldagem pintura polimento prensa dobra montagem embalagem" +
		" inspecao lavagem secagem costura acabamento usinagem forno" +
		" soldadura taladro fresado pulido doblado ensamble montaje empaque horno sagen bohren frasen drehen schleifen schweissen schweißen" +
		" lackieren biegen stanzen zuschnitt montage verpacken "
	idWords vocabulary = " id ids no nr num number numero name names nome nombre nom code codigo cod index indice key ref label nummer" +
		" seq sequence sequencia position pos serial ticket folio ficha modelo referencia reference rank "
	// orderCodes are short for production order, service order and the like. In lower case some are common words.
	orderCodes vocabulary = " op os of ot po "
	stepWords  vocabulary = " step operation op sequence seq position stage etapa operacao sequencia passo paso secuencia vorgang schritt "
	timeWords  vocabulary = " time times duration durations processing proc ptime pt p t pij tempo tempos duracao processamento" +
		" tiempo duracion temps duree zeit dauer durata bearbeitungszeit "
	summaryWords vocabulary = " total totals totais totale totales subtotal sum soma somatorio suma somme summe gesamt σ ∑" +
		" average avg mean media promedio moyenne mittelwert mittel durchschnitt gesamtzeit gesamtsumme insgesamt zwischensumme "
	extremeWords vocabulary = " min max minimum maximum minimo maximo "
	// planningWords head numbers that are no processing times, whatever else the label says.
	planningWords vocabulary = " due deadline priority cost price prazo prioridade custo preco qty quantity quantidade qtd qtde cantidad menge" +
		" plazo prioridad costo coste precio termin liefertermin prioritat kosten preis profit revenue margin lucro margem penalty "
	quantityWords vocabulary = " qty quantity quantidade qtd qtde cantidad menge units pieces pcs unidades piezas stuck stuckzahl anzahl losgroße demand demanda "
	asideWords    vocabulary = " date delivery release weight customer client note notes comment comments remark remarks description" +
		" status category type data entrega peso cliente obs observacao observacoes nota notas comentario comentarios descricao tipo" +
		" week month year semana mes fecha datum lieferdatum woche kw jahr gewicht kunde bemerkung slack folga" +
		" width length height thickness diameter largura comprimento altura espessura ancho breite lange capacity capacidade capacidad kapazitat "
	// measureWords are units of anything but time.
	measureWords vocabulary = " kg lb lbs mm cm km kwh usd eur brl "
	countWords   vocabulary = " jobs machines tarefas maquinas "
	fillerWords  vocabulary = " of the per by in de da do por em grand geral general overall all row column production producao "
	proseWords   vocabulary = " the of in for and with on are is per de da do em para times processing shop data matrix tempos "
)

func (v vocabulary) has(word string) bool { return strings.Contains(string(v), " "+word+" ") }

func (v vocabulary) hasAny(words []string) bool { return slices.ContainsFunc(words, v.has) }

// unitOf returns the unit of time that a word names, or "".
func unitOf(word string) string {
	for _, unit := range []vocabulary{
		" seconds second sec secs seg segundos s ", " minutes minute min mins minutos ", " hours hour hr hrs horas h ", " days day dias d ",
	} {
		if unit.has(word) {
			return strings.Fields(string(unit))[0]
		}
	}
	return ""
}

// wordsOf cuts a label into folded words and numbers: "JobID_2" gives job, id, 2. A long text has none.
func wordsOf(label string) []string {
	if len(label) > 200 {
		return nil
	}
	var parted strings.Builder
	var before rune
	for _, r := range label {
		if unicode.IsDigit(r) != unicode.IsDigit(before) || unicode.IsUpper(r) && unicode.IsLower(before) {
			parted.WriteByte(' ')
		}
		parted.WriteRune(r)
		before = r
	}
	return strings.FieldsFunc(Fold(parted.String()), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '∑' })
}

// says reports whether a label has a word of key, and otherwise only fillers, units and words of the other vocabularies.
func says(label string, key vocabulary, others ...vocabulary) bool {
	words := wordsOf(label)
	return key.hasAny(words) && !slices.ContainsFunc(words, func(word string) bool {
		return !key.has(word) && !fillerWords.has(word) && (unitOf(word) == "" || len(word) == 1 && key != timeWords && key != summaryWords) &&
			!slices.ContainsFunc(others, func(v vocabulary) bool { return v.has(word) })
	})
}

// A role is what a label is about.
type role int

const (
	noRole role = iota
	idRole
	jobRole
	machineRole
)

// rows returns the layout of a table whose rows have this role.
func (r role) rows() Layout {
	switch r {
	case jobRole:
		return RowPerJob
	case machineRole:
		return RowPerMachine
	default:
		return Detect
	}
}

// roleOf tells what the cells under a heading are: jobs under "Job ID", and under "Job \ Machine" too.
func roleOf(heading string) role {
	if says(heading, jobWords, machineWords, idWords) || says(heading, machineWords, idWords) {
		for _, word := range wordsOf(heading) {
			if jobWords.has(word) && word != "work" { // "work order", but "work centre"
				return jobRole
			}
			if machineWords.has(word) {
				return machineRole
			}
		}
	}
	if heading == "#" || heading == "N°" || strings.HasPrefix(heading, "Unnamed: 0") || says(heading, idWords) && heading != "#REF!" || isOrderCode(heading) {
		return idRole
	}
	return noRole
}

// isOrderCode holds for "OP", "O.P." and "Nº OS".
func isOrderCode(heading string) bool {
	return says(strings.ReplaceAll(heading, ".", ""), orderCodes, idWords, " n ") && (heading == strings.ToUpper(heading) || !isSentence(heading))
}

// memberOf tells what a name is one of: "J3" and "Order 17" are jobs; "M3", "Station B" and "Welding" are machines.
func memberOf(name string) role {
	words := wordsOf(name)
	counted := len(words) > 1 && (allDigits(words[1]) || len(words[1]) == 1)
	switch {
	case counted && (jobWords.has(words[0]) || words[0] == "j" && allDigits(words[1])):
		return jobRole
	case counted && (machineWords.has(words[0]) || words[0] == "m" && allDigits(words[1])), processWords.hasAny(words):
		return machineRole
	}
	return noRole
}

// membersOf returns the role that at least half of the names have, and more of them than have the other.
func membersOf(names []string) role {
	names = names[:min(len(names), headRows)]
	count := make(map[role]int)
	for _, name := range names {
		count[memberOf(name)]++
	}
	switch jobs, machines := count[jobRole], count[machineRole]; {
	case jobs > machines && 2*jobs >= len(names):
		return jobRole
	case machines > jobs && 2*machines >= len(names):
		return machineRole
	}
	return noRole
}

func isSummary(label string) bool {
	return says(label, summaryWords, timeWords, jobWords, machineWords)
}

func isAside(label string) bool {
	return says(label, asideWords+planningWords, idWords, jobWords, timeWords) || isMeasure(label)
}

// isMeasure holds for "Value (R$)" and "Steel (kg)", but not for the machines "Drill (mm)" and "Laser 8 mm".
func isMeasure(label string) bool {
	words := wordsOf(label)
	if len(words) == 0 || strings.ContainsAny(label, digits) || memberOf(label) != noRole || timeWords.hasAny(words[:len(words)-1]) {
		return false
	}
	end, _ := utf8.DecodeLastRuneInString(strings.TrimRight(label, ")] "))
	return strings.ContainsRune("%$€£", end) || len(words) > 1 && measureWords.has(words[len(words)-1])
}

func isQuantity(label string) bool {
	words := wordsOf(label)
	return says(label, quantityWords, jobWords) || says(label, " size tamanho tamano ", jobWords) && jobWords.hasAny(words)
}

// isDate holds for 2026-01-05 and 5/1/26, with or without a time of day.
func isDate(text string) bool {
	day, _, _ := strings.Cut(strings.Replace(text, "T", " ", 1), " ")
	parts := strings.FieldsFunc(day, func(r rune) bool { return r == '-' || r == '/' || r == '.' })
	return len(parts) == 3 && len(parts[1]) <= 2 && allDigits(strings.Join(parts, ""))
}

// isWord holds for a name or a description, and not for what stands in for a time that is missing.
func isWord(text string) bool {
	return len(text) > 1 && text[0] != '#' && !isDigit(text[0]) && strings.ContainsFunc(text, unicode.IsLetter) &&
		!vocabulary(" n/a na n.a. n/d nan null none nil inf tbd true false ").has(strings.ToLower(text))
}

// hasUnit holds for "5 min".
func hasUnit(text string) bool {
	return text != "" && isDigit(text[0]) && unitOf(strings.ToLower(strings.TrimLeft(text, digits+"., "))) != ""
}

func isSentence(text string) bool { return proseWords.hasAny(wordsOf(text)) }

// unitIn returns the unit of "Cut (min)" or "bake_hours". A lone letter needs brackets, since "Oven H" has no unit.
func unitIn(label string) string {
	words := wordsOf(label)
	if len(words) == 0 {
		return ""
	}
	last := words[len(words)-1]
	if len(last) == 1 && !strings.ContainsAny(label, "([") {
		return ""
	}
	return unitOf(last)
}

// stepOf returns the constant step of whole numbers such as 101, 102, 103, or 0.
func stepOf(texts []string) int {
	step, before := 0, 0
	for i, text := range texts {
		value, err := strconv.Atoi(text)
		if err != nil || i > 1 && value-before != step {
			return 0
		}
		if i > 0 {
			step = value - before
		}
		before = value
	}
	return step
}

// countsUp holds for 1, 2, 3 and for 0, 1, 2.
func countsUp(texts []string) bool {
	return stepOf(texts) == 1 && slices.Contains([]string{"", "1"}, strings.TrimLeft(texts[0], "0"))
}

// areTokens holds for names that say nothing of what they name: numbers and single letters.
func areTokens(names []string) bool {
	return !slices.ContainsFunc(names, func(name string) bool { return len(name) > 1 && !allDigits(name) })
}

// areSiblings holds for two names of one series, such as "J1" and "J12", or "A" and "B".
func areSiblings(a, b string) bool {
	return strings.EqualFold(strings.TrimRight(a, digits), strings.TrimRight(b, digits)) || len(a) == 1 && len(b) == 1
}
