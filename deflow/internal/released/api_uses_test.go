package released

import (
	"cmp"
	"fmt"
	"go/types"
	"maps"
	"regexp"
	"slices"
	"strings"
)

// A useWriter writes a line of Go for each promise that an exported name makes.
type useWriter struct {
	lines   []string
	imports map[string]bool
	// sealed holds the interfaces with an unexported method, which only our own types can implement.
	sealed []types.Object
	// publicNames holds the first alias of each internal type, which stands for it in the program.
	publicNames map[string]string
}

// usesOf returns a program that compiles only while the packages stay compatible with what they are now.
func usesOf(packages []*types.Package) string {
	w := useWriter{imports: map[string]bool{}, publicNames: map[string]string{}}
	objects := exportedObjects(packages)
	for _, object := range objects {
		methods, isInterface := object.Type().Underlying().(*types.Interface)
		if _, isType := object.(*types.TypeName); isType && isInterface && !isOpen(methods) {
			w.sealed = append(w.sealed, object)
		}
		if aliasesInternalType(object) {
			internal := w.spell(types.Unalias(object.Type()))
			w.publicNames[internal] = cmp.Or(w.publicNames[internal], w.name(object))
		}
	}
	for _, object := range objects {
		w.use(object)
	}
	program := "// The exported names of a release, written by TestRecord.\npackage api\n\n"
	for _, path := range slices.Sorted(maps.Keys(w.imports)) {
		program += fmt.Sprintf("import %q\n", path)
	}
	uses := strings.Join(w.lines, "\n")
	for internal, public := range w.publicNames {
		uses = regexp.MustCompile(`\b`+regexp.QuoteMeta(internal)+`\b`).ReplaceAllString(uses, public)
	}
	return program + "\n" + uses + "\n"
}

func exportedObjects(packages []*types.Package) (objects []types.Object) {
	for _, p := range packages {
		for _, name := range p.Scope().Names() {
			if object := p.Scope().Lookup(name); object.Exported() {
				objects = append(objects, object)
			}
		}
	}
	return objects
}

// isOpen reports whether a user's type can implement the interface.
func isOpen(methods *types.Interface) bool {
	return !slices.ContainsFunc(slices.Collect(methods.Methods()), func(m *types.Func) bool { return !m.Exported() })
}

func aliasesInternalType(object types.Object) bool {
	name, isType := object.(*types.TypeName)
	target, isNamed := types.Unalias(object.Type()).(*types.Named)
	return isType && name.IsAlias() && isNamed && target.Obj().Pkg() != nil && isInternal(target.Obj().Pkg().Path())
}

func (w *useWriter) add(format string, values ...any) {
	w.lines = append(w.lines, fmt.Sprintf(format, values...))
}

func (w *useWriter) qualify(p *types.Package) string {
	if !isInternal(p.Path()) {
		w.imports[p.Path()] = true
	}
	return p.Name()
}

func (w *useWriter) name(object types.Object) string {
	return w.qualify(object.Pkg()) + "." + object.Name()
}

func (w *useWriter) spell(t types.Type) string { return types.TypeString(t, w.qualify) }

func (w *useWriter) use(object types.Object) {
	name := w.name(object)
	switch object := object.(type) {
	case *types.Const:
		w.useConstant(name, object)
	case *types.Var:
		w.add("var _ *%s = &%s", w.spell(object.Type()), name)
	case *types.Func:
		w.useFunction(name, object.Signature())
	case *types.TypeName:
		target := w.spell(types.Unalias(object.Type()))
		if object.IsAlias() && w.publicNames[target] != name {
			w.add("var _ *%s = new(%s)", target, name)
		} else {
			w.useType(name, object.Type())
		}
	}
}

func (w *useWriter) useConstant(name string, constant *types.Const) {
	// With another value the map has the key false twice, which does not compile.
	w.add("var _ = map[bool]int{false: 0, %s == %s: 0}", name, constant.Val().ExactString())
	if usual := types.Default(constant.Type()); usual != constant.Type() {
		w.add("func _() { type own %s; const _ own = %s }", w.spell(usual), name)
	} else {
		w.add("var _ *%s = new(%s)", w.spell(usual), name)
	}
}

func (w *useWriter) useFunction(name string, signature *types.Signature) {
	arguments, results := signature.Params(), signature.Results()
	plain := w.spell(types.NewSignatureType(nil, nil, nil, arguments, results, signature.Variadic()))
	if signature.TypeParams().Len() == 0 {
		w.add("var _ %s = %s", plain, name)
		return
	}
	var declared, passed []string
	for parameter := range signature.TypeParams().TypeParams() {
		declared = append(declared, parameter.Obj().Name()+" "+w.spell(parameter.Constraint()))
		passed = append(passed, parameter.Obj().Name())
	}
	w.add("func _[%s]() { var _ %s = %s[%s] }", strings.Join(declared, ", "), plain, name, strings.Join(passed, ", "))
}

func (w *useWriter) useType(name string, t types.Type) {
	if types.Comparable(t) {
		w.add("var _ map[%s]bool", name)
	} else {
		w.add("var _ %s", name)
	}
	switch underlying := t.Underlying().(type) {
	case *types.Struct:
		for field := range underlying.Fields() {
			if field.Exported() {
				w.add("func _(v %s) { var _ *%s = &v.%s; _ = %[1]s{%[3]s: v.%[3]s} }",
					name, w.spell(field.Type()), field.Name())
			}
		}
	case *types.Interface:
		if isOpen(underlying) {
			w.add("var _ %s = %s(nil)", name, w.spell(underlying))
		}
	default:
		// Pointers convert only if the underlying types are identical.
		w.add("var _ = (*%s)(new(%s))", w.spell(underlying), name)
	}
	w.useMethods("*new("+name+")", t, nil)
	w.useMethods("new("+name+")", types.NewPointer(t), types.NewMethodSet(t))
}

// useMethods requires the methods of a value of this type, but for those that are already required.
func (w *useWriter) useMethods(value string, t types.Type, required *types.MethodSet) {
	for selection := range types.NewMethodSet(t).Methods() {
		method := selection.Obj()
		if method.Exported() && (required == nil || required.Lookup(nil, method.Name()) == nil) {
			signature := strings.TrimPrefix(w.spell(method.Type()), "func")
			w.add("var _ interface{ %s%s } = %s", method.Name(), signature, value)
		}
	}
	for _, sealed := range w.sealed {
		if types.AssignableTo(t, sealed.Type()) {
			w.add("var _ %s = %s", w.name(sealed), value)
		}
	}
}
