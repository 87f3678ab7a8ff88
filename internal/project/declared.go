package project

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/eval"
	"github.com/castctl/castctl/internal/input"
	"github.com/castctl/castctl/internal/schemafile"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

// addSchema reads one path of --schema: a folder or file of DDL, an export of columns, dbt's catalog,
// or a file or folder of Parquet.
func (g *gatherer) addSchema(path string) error {
	if info, err := os.Stat(path); (err == nil && info.IsDir()) || holdsSQL(path) {
		files, err := find([]string{path}, Exclusions{})
		if len(files) == 0 && !holdsSQL(path) && g.addParquetFolder(path) {
			return nil
		}
		if err != nil {
			return err
		}
		return g.addFiles(files, &g.inputs.Schemas)
	}
	if hasExtension(strings.TrimSuffix(path, ".gz"), ".csv", ".tsv", ".jsonl", ".xlsx", ".parquet") {
		return g.addExport(input.OpenTable(path, input.Options{Encoding: g.Encoding}))
	}
	source, err := g.Read(path)
	switch {
	case err != nil:
		return err
	case schemafile.LooksLikeCatalog(source.Text):
		catalog, err := schemafile.ReadCatalog(source)
		if err != nil {
			return err
		}
		for _, id := range slices.Sorted(maps.Keys(catalog)) {
			g.inputs.tables = append(g.inputs.tables, catalog[id])
		}
	case schemafile.LooksLikeExport(source.Text) || hasExtension(path, ".json"):
		return g.addExport(input.OpenText(source))
	default:
		g.inputs.Schemas = append(g.inputs.Schemas, source)
	}
	return nil
}

func (g *gatherer) addExport(file *input.Table, err error) error {
	if err != nil {
		return err
	}
	defer file.Close()
	marksExport := func(name string) bool { return strings.EqualFold(name, "column_name") }
	if file.IsParquet() && !slices.ContainsFunc(file.Columns(), marksExport) {
		g.addParquet(file)
		return nil
	}
	tables, warnings, err := schemafile.ReadExport(file)
	g.inputs.tables = append(g.inputs.tables, tables...)
	g.Warnings = append(g.Warnings, warnings...)
	return err
}

// addParquetFolder reports whether a folder holds the Parquet parts of a table.
func (g *gatherer) addParquetFolder(path string) bool {
	folder, err := input.OpenTable(path, input.Options{})
	if err != nil {
		return false
	}
	defer folder.Close()
	if folder.IsParquet() {
		g.addParquet(folder)
	}
	return folder.IsParquet()
}

// addParquet describes a table that has the name of the file or folder, and its columns.
func (g *gatherer) addParquet(data *input.Table) {
	name := filepath.Base(data.Name())
	for _, extension := range []string{".parquet", ".snappy", ".zstd", ".gz"} {
		name = strings.TrimSuffix(strings.ToLower(name), extension)
	}
	table := schemafile.Table{Name: []string{name}, File: data.Name()}
	stored := data.Types(nil)
	for i, column := range data.Columns() {
		table.Columns = append(table.Columns, schemafile.Column{Name: column, Stored: stored[i]})
	}
	g.inputs.tables = append(g.inputs.tables, table)
}

func newTableName(parts []string) tableName {
	return strings.Split(strings.ToLower(strings.Join(parts, ".")), ".")
}

// typeReader reads the types that files name, by one engine's rules.
type typeReader struct {
	session *dialects.Session
	known   map[string]types.Type
	// warnings has one for each name that is no type of the engine.
	warnings []diag.Warning
}

// table makes a described table. A type that the engine lacks costs only its column's type.
func (r *typeReader) table(described schemafile.Table) *analyzer.Table {
	name := newTableName(described.Name).String()
	table := &analyzer.Table{Table: dialects.Table{Name: name}, Open: described.Open, Partial: described.Partial}
	for _, column := range described.Columns {
		read, seen := r.known[column.Type]
		if !seen && column.Type != "" {
			read = schemafile.ReadType(r.session, column.Type)
			r.known[column.Type] = read
		}
		if !seen && column.Type != "" && read.Kind == types.Unknown {
			const format = "castctl knows no type %s in %s, so it does not check columns such as %s.%s of %s"
			message := fmt.Sprintf(format, column.Type, r.session.Engine.Name, name, column.Name, described.File)
			r.warnings = append(r.warnings, diag.Warning{Kind: diag.Ignored, Message: message})
		}
		if column.Stored.Kind != types.Unknown {
			read = eval.ReadType(column.Stored, r.session)
		}
		table.Columns = append(table.Columns, dialects.Column{
			Name:      column.Name,
			Type:      read,
			NotNull:   column.NotNull,
			Partition: column.Partition,
		})
	}
	return table
}

// declare adds the described tables. One that a statement or an earlier description defines is left out.
func (p *Project) declare(session *dialects.Session, tables []schemafile.Table) {
	reader := typeReader{session: session, known: map[string]types.Type{}}
	for _, described := range tables {
		name := newTableName(described.Name)
		isSame := func(s *Statement) bool { return !s.alters() && s.defines.equals(name) }
		if slices.ContainsFunc(p.definitions[name.table()], isSame) {
			p.overridden = append(p.overridden, described)
			continue
		}
		definition := &Statement{file: &File{}, defines: name, table: reader.table(described), analyzed: true}
		p.definitions[name.table()] = slices.Insert(p.definitions[name.table()], 0, definition)
		p.declared = append(p.declared, definition.table)
	}
	p.Warnings = append(p.Warnings, reader.warnings...)
}

// attach adds the tables of data files, but for those whose name something else can mean.
func (p *Project) attach(tables []*analyzer.Table) {
	for _, table := range tables {
		name := newTableName([]string{table.Name})
		canMean := func(s *Statement) bool { return !s.alters() && s.defines.canMean(name) }
		if !slices.ContainsFunc(p.definitions[name.table()], canMean) {
			definition := &Statement{file: &File{}, defines: name, table: table, analyzed: true}
			p.definitions[name.table()] = slices.Insert(p.definitions[name.table()], 0, definition)
		}
	}
}

// model says that the last query of a source fills a table, as in dbt and SQLMesh.
type model struct {
	table []string
	open  bool // the table may have more columns than the query shows
}

// defineModel adds a statement that defines the model's table as a view. It is not among the file's Statements,
// so the query itself is checked as the user wrote it, and can read its own table.
func (f *File) defineModel() {
	for _, s := range slices.Backward(f.Statements) {
		query, ok := s.Statement.(*parser.Query)
		if !ok {
			continue
		}
		// The name needs a span of its own, since that is how the catalog knows the table being created.
		name := parser.QualifiedName{Node: parser.Node{Span: diag.Span{Source: f.Source}}}
		for _, part := range f.model.table {
			name.Parts = append(name.Parts, parser.Name{Node: name.Node, Text: part})
		}
		view := &parser.CreateView{Node: query.Node, Name: name, Query: query}
		f.view = &Statement{
			Entry:   parser.Entry{Span: s.Span, Statement: view},
			Session: s.Session,
			file:    f,
			schema:  s.schema,
			defines: newTableName(f.model.table),
		}
		return
	}
}
