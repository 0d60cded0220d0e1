package formats

import (
	"slices"
	"strings"
)

// Words are the reader's first evidence and never its only one: a table in a language that is missing here is read
// by its structure. The lists are fullest in English and Portuguese.

// A vocabulary lists folded words, with a space on each side of each.
type vocabulary string

func vocabularyOf(words string) vocabulary { return vocabulary(" " + Fold(words) + " ") }

func (v vocabulary) has(word string) bool { return strings.Contains(string(v), " "+word+" ") }

func (v vocabulary) hasAny(words []string) bool { return slices.ContainsFunc(words, v.has) }

// occursIn also finds a word inside another, for languages that inflect, compound or write no spaces.
func (v vocabulary) occursIn(label string) bool {
	if len(label) > longestLabel {
		return false
	}
	label = Fold(label)
	for stem := range strings.FieldsSeq(string(v)) {
		if strings.Contains(label, stem) {
			return true
		}
	}
	return false
}

var (
	// productWords name what is made, which several jobs may share.
	productWords = vocabularyOf(`part parts product products item items sku article produto produtos peça peças
		producto pieza produit pièce produkt teil artikel prodotto artikelnr artikelnummer teilenr teilenummer
		ürün parça изделие деталь продукт 产品 零件 製品 品名 品番 제품 المنتج`)
	jobWords = productWords + vocabularyOf(`job jobs order orders task tasks batch lot wo work workorder
		tarefa tarefas pedido pedidos ordem ordens lote trabalho trabajo trabajos tarea orden órdenes tâche commande
		auftrag aufträge auftrags auftragsnr auftragsnummer fertigungsauftrag lavoro commessa ordine zlecenie
		iş sipariş заказ заказа задание работа 工件 订单 订单号 工单 作业 任务 ジョブ 注文 注文番号 オーダー 작업 주문
		الطلب طلب المهمة`)
	machineWords = vocabularyOf(`machine machines mach mc station stations workstation stage stages operation operations
		process resource processor step center centre workcenter workcentre equipment máquina máquinas maq estação etapa
		etapas estágio operação processo recurso posto setor equipamento estación operación proceso poste étape maschine
		maschinen arbeitsplatz arbeitsgang anlage macchina fase maszyna makine tezgah станок машина операция
		оборудование 机器 设备 机床 工序 機械 工程 設備 기계 공정 الآلة آلة الماكينة`)
	// processWords mark a label as a machine's.
	processWords = vocabularyOf(`cut cutting saw sawing drill drilling mill milling lathe turning grind grinding weld
		welding paint painting polish polishing sand sanding press pressing bend bending assemble assembly pack packing
		packaging inspect inspection testing wash washing dry drying mix mixing bake baking oven print printing fold
		folding bind binding sew sewing finish finishing coating corte serra furação torno fresa solda soldagem pintura
		polimento prensa dobra montagem embalagem inspeção lavagem secagem costura acabamento usinagem forno soldadura
		taladro fresado pulido doblado ensamble montaje empaque horno sägen bohren fräsen drehen schleifen schweissen
		schweißen lackieren biegen stanzen zuschnitt montage verpacken découpe soudure peinture perçage kesim kaynak
		boya резка сварка покраска сборка 切割 焊接 喷漆 装配 包装 切断 溶接 塗装 組立 القطع اللحام الطلاء`)
	// slowStems are in the names of machines whose times are rightly far longer and rounder than the others'.
	slowStems = vocabularyOf(`oven ofen four forn horn furnace kiln firing bak back cuisson cocci cottura heat therm
		térmic cur härt aush anneal glüh recuit recoc temper trempe templ dry trock séch seca essic cool kühl refroid
		enfri resfri proof ferment autoclav steril soak aging ageing fırın kurut soğut ısıl печ суш обжиг отжиг терм
		закал охлаж 炉 烘 烤 干燥 乾燥 固化 硬化 热处理 熱処理 退火 焼 冷却 건조 열처리 فرن تجفيف تبريد حرار`)
	idWords = vocabularyOf(`id ids no nr num number número name names nome nombre nom code código cod index índice key
		ref label nummer seq sequence sequência position pos serial ticket folio ficha modelo referência reference rank
		номер код 编号 序号 名称 番号 رقم`)
	// orderCodes are short for production order, service order and the like. In lower case some are common words.
	orderCodes = vocabularyOf(`op os of ot po fa`)
	stepWords  = vocabularyOf(`step operation op sequence seq position stage etapa operação sequência passo paso
		secuencia vorgang schritt`)
	timeWords = vocabularyOf(`time times duration durations processing proc ptime pt p t pij tempo tempos duração
		processamento tiempo duración temps durée zeit zeiten dauer durata bearbeitungszeit czas süre süresi время
		длительность 时间 工时 加工时间 時間 加工時間 작업시간 시간 الوقت المدة`)
	summaryWords = vocabularyOf(`total totals totais totale totales subtotal sum soma somatório suma somme summe gesamt
		σ ∑ average avg mean média promedio moyenne mittelwert mittel durchschnitt gesamtzeit gesamtsumme insgesamt
		zwischensumme razem toplam итого всего сумма 合计 总计 小计 合計 小計 総計 합계 المجموع الإجمالي`)
	extremeWords = vocabularyOf(`min max minimum maximum mínimo máximo`)
	// planningWords head numbers that are no processing times, whatever else the label says.
	planningWords = vocabularyOf(`due deadline priority cost price prazo prioridade custo preço qty quantity quantidade
		qtd qtde cantidad menge plazo prioridad costo coste precio termin liefertermin priorität kosten preis profit
		revenue margin lucro margem penalty prio`)
	quantityWords = vocabularyOf(`qty quantity quantidade qtd qtde cantidad cant menge units pieces pcs unidades piezas
		stück stk stückzahl anzahl losgröße demand demanda quantité qté quantità aantal ilość adet miktar количество
		quant 数量 件数 個数 수량 الكمية`)
	asideWords = vocabularyOf(`date delivery release weight customer client note notes comment comments remark remarks
		description status category type data entrega peso cliente obs observação observações nota notas comentário
		comentários descrição tipo week month year semana mes fecha datum lieferdatum woche kw jahr gewicht kunde
		bemerkung slack folga width length height thickness diameter largura comprimento altura espessura ancho breite
		länge capacity capacidade capacidad kapazität vencimento vencimiento échéance délai priorité prix scadenza
		fälligkeit frist öncelik fiyat срок приоритет цена 交货期 交期 优先级 納期 優先度 납기 الأولوية`)
	// dueWords head due dates in a table, beside the words of that topic.
	dueWords = vocabularyOf(`delivery promised entrega plazo termin liefertermin lieferdatum fälligkeit fällig frist
		vencimento vencimiento échéance délai livraison scadenza consegna teslim срок 交货期 交期 納期 납기
		endtermin eckendtermin limite`)
	priorityWords = vocabularyOf(`prio priority priorities prioridade prioridad priorität priorité`)
	// arrivalWords often head release times, but may name a machine too.
	arrivalWords = vocabularyOf(`ready arrival arrivals arrives earliest available availability freigabe ankunft
		chegada liberação llegada arrivée`)
	// stageOrDateWords head due dates or release times, or else the last stage of a route.
	stageOrDateWords = vocabularyOf(`delivery entrega release`)
	// importanceWords and targetWords often head weights and due dates, but are too loose to leave anything out by.
	importanceWords = vocabularyOf(`importance urgency criticality importância urgência wichtigkeit dringlichkeit
		gewichtung importanza urgence poids ponderación важность 重要度 权重`)
	targetWords = vocabularyOf(`target needed required requested wanted promise committed eta etd sla limit latest
		ziel meta`)
	// figureWords say what kind of number a column has, and name no work that a machine could do.
	figureWords = vocabularyOf(`lead cycle takt throughput flow elapsed standard planned actual estimate estimated
		remaining buffer wait waiting idle delay lateness tardiness completion start end hours minutes days shifts
		value score points stock inventory operators workers people amount volume size rate durchlaufzeit taktzeit
		wartezeit puffer aufwand stunden wert bestand horas valor estoque espera ciclo heures valeur plant werk filial`)
	// severalMachines head a count of the machines at each stage.
	severalMachines = vocabularyOf(`machines stations workstations parallel máquinas estações estaciones maschinen
		arbeitsplätze macchine postes`)
	// resourceWords label a row that describes the machines, and is no job.
	resourceWords = vocabularyOf(`operators workers staff crew people count lines shifts efficiency utilisation
		utilization oee load workload rate hourly hours minutes speed mitarbeiter auslastung belegung stunden
		operadores carga horas eficiência`)
	// fromWords and toWords tell the job before a setup from the job after it.
	fromWords  = vocabularyOf(`from previous prev preceding predecessor de desde anterior von vorher da od от с 从 前`)
	toWords    = vocabularyOf(`to next following successor para hacia seguinte siguiente nach nachher vers на 到 后 後`)
	setupStems = vocabularyOf(`setup set-up changeover rüstz rüsten umrüst réglage attrezzaggio przezbroj наладк ayar
		换型 换模 调机 段取 셋업`)
	// doubtStems hint at numbers that are no processing times, but are too loose to leave anything out by.
	doubtStems = setupStems + vocabularyOf(`promised fällig liefer livraison consegna teslim кол-во срок отгруз 数量 交货
		menge stückzahl 交付 截止 納期 日期 优先 价格 単価 تسليم موعد كمية`)
	dateWords = vocabularyOf(`date datum fecha tarih tarihi дата تاريخ`)
	// preparationStems name a machine, except at the end of the route, where they name the setups.
	preparationStems = vocabularyOf(`prepar vorbereit hazırlık подготов 准备 準備 إعداد تجهيز`)
	// orderStems are in the longer headings of order numbers, such as "Kundenauftrag".
	orderStems = vocabularyOf(`order auftrag nummer pedido commande ordine sipariş заказ 订单 单号 编号 番号 طلب`)
	// measureWords are units of anything but time.
	measureWords = vocabularyOf(`kg lb lbs mm cm km kwh usd eur brl gbp chf tl zł kr кг мм руб 元 円`)
	countWords   = vocabularyOf(`jobs machines tarefas máquinas`)
	fillerWords  = vocabularyOf(`of the per by in de da do por em grand geral general overall all row column production
		produção`)
	proseWords = vocabularyOf(`the of in for and with on are is per de da do em para times processing shop data matrix
		tempos`)
	// missingWords stand in for a time that is not known.
	missingWords = vocabularyOf(`n/a na n.a. n/d nan null none nil inf tbd true false`)
)
