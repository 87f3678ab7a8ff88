// Package project turns the paths that a command is given into statements that are ready to analyze.
//
// It works in three steps, and each knows only what the one before gives it:
//
//  1. A [Reader] finds the files and renders each as SQL. A new kind of file belongs here.
//  2. [Load] parses the sources. Each [Statement] gets the settings that the statements before it leave.
//  3. A statement finds its tables in any file (catalog.go). A definition is analyzed when it is first
//     needed, so the order of the files does not matter.
//
// A command that runs a script calls [LoadSchema], which shares the first two steps. It then puts the tables in a
// database. There a name must mean one table, so a later definition replaces an earlier one.
package project

import (
	"maps"
	"slices"
	"sync"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/internal/parallel"
	"github.com/castctl/castctl/internal/schemafile"
)

// Inputs are the texts of a project. They can be loaded more than once, as for a second engine.
type Inputs struct {
	Sources []*diag.Source
	// Schemas only define tables. One that is also among the Sources counts as a source.
	Schemas []*diag.Source
	// Variables fill the placeholders.
	Variables map[string]string
	// Failures say why a file, or a part of one, could not be read. Each has a place in that file.
	Failures []*diag.Error
	// Attached are the tables that data files give. Each counts only if nothing else defines its name.
	Attached []*analyzer.Table

	models      map[*diag.Source]model
	quiet       []*diag.Source     // Models that were not asked for. They only define their tables.
	tables      []schemafile.Table // described without SQL; of two with one name, the first counts
	undescribed [][]string         // the names of tables that exist, and whose columns no file gives
}

// FileCount counts the files that the sources come from. A template or a shell script can give several sources.
func (in Inputs) FileCount() int {
	names := map[string]bool{}
	for _, source := range in.Sources {
		names[source.Name] = true
	}
	for _, failure := range in.Failures {
		names[failure.Span.Source.Name] = true
	}
	return len(names)
}

// Project is all the files, read by one engine's rules, with their tables defined.
type Project struct {
	// Files holds the schemas and then the sources, each in the order given.
	Files []*File
	// Warnings are about the tables that schema exports declare.
	Warnings []diag.Warning

	all         []*File            // Files, and then the models that only define their tables
	declared    []*analyzer.Table  // those that are described without SQL
	overridden  []schemafile.Table // those descriptions that a statement or an earlier description replaces
	definitions definitionsByTable
	modelTables map[*analyzer.Table]bool
	undescribed [][]string
	// resolved caches a resolution for each qualified name, as a file that does not define the name sees it.
	resolved sync.Map
}

// Load parses the files and analyzes their definitions.
// After that, the other statements can be analyzed in any order, and in parallel.
func Load(session *dialects.Session, inputs Inputs) *Project {
	p := gather(session, inputs)
	p.attach(inputs.Attached)
	for _, file := range p.all {
		if file.view != nil {
			file.view.Analyze()
			p.modelTables[file.view.table] = true
		}
		for _, statement := range file.Statements {
			if statement.defines != nil {
				statement.Analyze()
			}
		}
	}
	// Where definitions depend on each other in a cycle, the cache has seen one before it was finished.
	p.resolved.Clear()
	return p
}

// gather parses the files and finds their definitions, but analyzes nothing.
func gather(session *dialects.Session, inputs Inputs) *Project {
	p := &Project{Files: inputs.files(), definitions: definitionsByTable{}, modelTables: map[*analyzer.Table]bool{}}
	p.undescribed = inputs.undescribed
	p.all = slices.Concat(p.Files, inputs.quietFiles())
	parallel.Each(len(p.all), func(i int) { p.all[i].parse(session, inputs.Variables) })
	tables := slices.Clone(inputs.tables)
	for _, file := range p.all {
		file.project = p
		if file.model.table != nil && file.view == nil { // The table exists, although its query cannot be read.
			tables = append(tables, schemafile.Table{Name: file.model.table, Open: true})
		}
		for name, definitions := range file.definitions {
			p.definitions[name] = append(p.definitions[name], definitions...)
		}
		if view := file.view; view != nil {
			p.definitions[view.defines.table()] = append(p.definitions[view.defines.table()], view)
		}
	}
	p.declare(session, tables)
	return p
}

func (in Inputs) files() []*File {
	isSource := map[string]bool{}
	for _, source := range in.Sources {
		isSource[source.Name] = true
	}
	var files []*File
	firstOfName := map[string]*diag.Source{} // Several paths of schemas may lead to one file.
	for _, schema := range in.Schemas {
		if firstOfName[schema.Name] == nil {
			firstOfName[schema.Name] = schema.Written()
		}
		if !isSource[schema.Name] && firstOfName[schema.Name] == schema.Written() {
			files = append(files, &File{Source: schema, IsSchema: true, model: in.models[schema]})
		}
	}
	for _, source := range in.Sources {
		files = append(files, &File{Source: source, model: in.models[source]})
	}
	return files
}

func (in Inputs) quietFiles() []*File {
	var files []*File
	for _, source := range in.quiet {
		files = append(files, &File{Source: source, IsSchema: true, model: in.models[source]})
	}
	return files
}

// TableNames lists every table and view that is defined or is a dbt source, as qualified as it is there, in order.
func (p *Project) TableNames() []string {
	names := map[string]bool{}
	for _, parts := range p.undescribed {
		names[newTableName(parts).String()] = true
	}
	for _, definitions := range p.definitions {
		for _, definition := range definitions {
			if !definition.alters() {
				names[definition.defines.String()] = true
			}
		}
	}
	return slices.Sorted(maps.Keys(names))
}

// Statements lists the statements of the sources, in order. It leaves out those of the schemas.
func (p *Project) Statements() []*Statement {
	var statements []*Statement
	for _, file := range p.Files {
		if !file.IsSchema {
			statements = append(statements, file.Statements...)
		}
	}
	return statements
}
