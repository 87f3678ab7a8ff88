package port

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/castctl/castctl/internal/compare"
	"github.com/castctl/castctl/internal/probe"
)

// witness writes a trial as a script that has been seen to give both outcomes, with the command that runs it.
// It prefers SQL that both engines read to SQL for diff --from. It gives "" if no script shows the difference.
func (s *search) witness(t *trial, outcomes [2]*compare.Outcome) (sql, command string) {
	var scripts []string
	for _, how := range []probe.Spelling{probe.Bare, probe.AsCast, probe.Native} {
		for _, script := range s.scripts(t, how) {
			if whole := s.preamble() + script; !slices.Contains(scripts, whole) {
				scripts = append(scripts, whole)
			}
		}
	}
	for _, ported := range []bool{false, true} {
		for _, script := range scripts {
			if s.reproduces(script, ported, outcomes) {
				return script, s.command(script, ported)
			}
		}
	}
	return "", ""
}

// scripts writes the values of a trial in place of the variables, and then as the rows of a table,
// since an engine may treat a constant otherwise than a column.
func (s *search) scripts(t *trial, how probe.Spelling) (scripts []string) {
	op := s.op
	inPlace := s.witnessArguments()
	withTable := s.values.NewScript()
	literals := make([]string, len(t.rows[source]))
	for column, i := range op.variables() {
		for n, row := range t.rows[source] {
			literals[n] = probe.Literal(s.sessions[source], op.operands[i].types[source], row[column], how)
			inPlace[i] = literals[n]
		}
		withTable.AddColumn(variableName(i), literals...)
	}
	if op.over > 0 || op.variables() == nil {
		for n := range literals {
			literals[n] = strconv.Itoa(n)
		}
		withTable.AddColumn(orderColumn, literals...)
	}
	if op.kind != onGroup {
		scripts = append(scripts, s.script(s.values.NewScript(), inPlace))
	}
	if len(literals) > 0 {
		scripts = append(scripts, s.script(withTable, s.witnessArguments()))
	}
	return scripts
}

func (s *search) script(script *probe.Script, arguments []string) string {
	expression, _ := s.op.write(oneLine(s.op.written), arguments)
	if s.op.kind == intoColumn {
		return script.Storing(expression, s.sessions[source].TypeName(s.op.into[source]))
	}
	query := s.op.statement(expression, script.From())
	if s.inserting {
		return fmt.Sprintf("CREATE TABLE %s AS %s; SELECT * FROM %[1]s", storedTable, query)
	}
	return query
}

// witnessArguments writes a constant by its value where its text would not survive a command line, or is a placeholder.
func (s *search) witnessArguments() []string {
	arguments := s.op.arguments(source)
	for i, operand := range s.op.operands {
		if len(operand.Samples) == 1 && strings.ContainsAny(operand.text[source], "${\"\r\n") {
			value := operand.Samples[0].Value
			arguments[i] = probe.Literal(s.sessions[source], operand.types[source], value, probe.Bare)
		}
	}
	return arguments
}

// preamble gives the settings in force, but for the modes and the time zone, which the command gives.
func (e *engines) preamble() (text string) {
	for _, session := range e.sessions {
		usual, err := session.WithMode(session.Engine.Modes()[0])
		if err != nil {
			continue
		}
		for _, statement := range usual.Preamble() {
			if !strings.Contains(text, statement) {
				text += statement + " "
			}
		}
	}
	return text
}

// reproduces runs a script as castctl diff would, and reports whether it gives some outcomes.
func (e *engines) reproduces(sql string, ported bool, outcomes [2]*compare.Outcome) bool {
	var shown [2]*compare.Outcome
	for side := range e.sessions {
		session, err := e.replays[side]()
		if err == nil && ported && side == target {
			session, err = Session(shown[source].Session, session)
		}
		if err != nil {
			return false
		}
		got, want := compare.RunScript(e.ctx, session, sql), outcomes[side]
		if !compare.Agree(got, want) || (got.Err != nil && got.Err.Kind != want.Err.Kind) {
			return false
		}
		shown[side] = got
	}
	return !compare.Agree(shown[source], shown[target])
}

func (e *engines) command(sql string, ported bool) string {
	var specs [2]string
	for side, session := range e.sessions {
		specs[side] = e.label(side)
		if session.Settings.Mode != session.Engine.Modes()[0] {
			specs[side] = session.Engine.Name + ":" + string(session.Settings.Mode)
		}
	}
	command := "castctl diff -d " + specs[source] + "," + specs[target]
	if ported {
		command = "castctl diff --from " + specs[source] + " -d " + specs[target]
	}
	if zone := e.sessions[source].Settings.Zone.String(); zone != "UTC" {
		command += " --timezone " + zone
	}
	if strings.ContainsAny(sql, "\r\n\t") {
		// A report shows these characters as escapes, which the shell must turn back.
		return command + " $'" + backslashEscapes().Replace(sql) + "'"
	}
	if strings.ContainsAny(sql, "\"$`\\!") {
		return command + " '" + strings.ReplaceAll(sql, "'", `'\''`) + "'"
	}
	return command + ` "` + sql + `"`
}
