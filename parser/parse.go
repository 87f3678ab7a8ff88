package parser

import (
	"github.com/castctl/castctl/diag"
)

// Script is a source, statement by statement.
type Script struct {
	Entries  []Entry
	Comments []diag.Span
}

// Entry is one statement, or the error that it gave. An error does not stop the rest from being read.
type Entry struct {
	Span      diag.Span
	Statement Statement
	Err       *diag.Error
	// Prose is set with Err when the text does not even start like a statement.
	Prose bool
	// Closed is set when a semicolon ends the statement.
	Closed bool
}

// Parse reads a whole source in one syntax. Where a statement can change the syntax of those after it, use a Scanner.
func Parse(source *diag.Source, syntax *Syntax, options Options) *Script {
	scanner := NewScanner(source, options)
	script := &Script{}
	for {
		entry, ok := scanner.Next(syntax)
		if !ok {
			script.Comments = scanner.Comments()
			return script
		}
		script.Entries = append(script.Entries, entry)
	}
}

// Scanner reads the statements of a source one at a time.
type Scanner struct {
	lexer  lexer
	reader reader
}

// NewScanner starts at the beginning of a source.
func NewScanner(source *diag.Source, options Options) *Scanner {
	text := expand(source, options.Variables)
	return &Scanner{
		lexer:  lexer{expansion: text, templates: options.Templates},
		reader: reader{expansion: text, options: options},
	}
}

// Fork gives a scanner that goes on from the same place, so that a caller can read a statement again later.
func (s *Scanner) Fork() *Scanner {
	fork := &Scanner{lexer: s.lexer, reader: reader{expansion: s.reader.expansion, options: s.reader.options}}
	fork.lexer.comments = nil
	return fork
}

// Offset says how far the scanner has read, for ForkAt.
func (s *Scanner) Offset() int { return s.lexer.at }

// ForkAt is Fork from an earlier Offset. An offset takes far less memory to keep than a scanner.
func (s *Scanner) ForkAt(offset int) *Scanner {
	fork := s.Fork()
	fork.lexer.at = offset
	fork.lexer.previous = token{}
	return fork
}

// Comments gives the comments passed so far.
func (s *Scanner) Comments() []diag.Span { return s.lexer.comments }

// Next reads one statement in the given syntax. It reports false at the end of the source.
func (s *Scanner) Next(syntax *Syntax) (Entry, bool) {
	if size := len(s.lexer.text); size > MaxInputBytes && s.lexer.at < size {
		s.lexer.at = size
		span := s.lexer.span(0, 0)
		err := diag.Errorf(diag.Limit, "SQL input may be at most %d MiB", MaxInputBytes>>20)
		return Entry{Span: span, Err: err.At(span)}, true
	}
	s.reader.workspace, _ = workspaces.Get().(*workspace)
	defer s.reader.releaseWorkspace()
	s.useSyntax(syntax)
	earlierComments := len(s.lexer.comments)
	tokens, closed, prose := s.statementTokens()
	if len(tokens) == 1 {
		return Entry{}, false
	}
	s.reader.load(tokens)
	entry := Entry{Span: s.reader.span(tokens[0].start, tokens[len(tokens)-2].end), Closed: closed}
	if len(tokens) > MaxTokens+1 {
		entry.Err = diag.Errorf(diag.Limit, "a statement may have at most %d words, literals and symbols", MaxTokens).
			Hint("Nothing after it is read.").At(s.reader.tokenSpan(&tokens[0]))
		return entry, true
	}
	entry.Statement, entry.Err = s.reader.readStatement()
	if entry.Err != nil {
		entry.Err = entry.Err.At(entry.Span)
		entry.Prose = prose
		if name := s.lexer.fillWithQuote(tokens[0].start, tokens[len(tokens)-1].end); name != "" {
			entry.Err = entry.Err.Hint("The value of " + name + " holds a quote. Escape it in the value.")
		}
	} else if query := QueryOf(entry.Statement); query != nil && syntax.Has(SettingHints) {
		query.Hints = settingHints(s.lexer.comments[earlierComments:], entry.Span)
	}
	return entry, true
}

func (s *Scanner) useSyntax(syntax *Syntax) {
	s.lexer.syntax = syntax
	s.reader.syntax = syntax
	s.reader.levels = s.reader.levelsOf(syntax)
}

// statementTokens reads up to the next semicolon. Text that is not SQL ends sooner,
// at a line that starts a statement, so that it does not take that statement with it.
func (s *Scanner) statementTokens() (tokens []token, closed, prose bool) {
	const usualTokens = 256
	tokens = s.reader.tokens[:0]
	begun := false // An invisible character says nothing about whether the text is SQL.
	for {
		next := s.lexer.next()
		switch {
		case next.key == ";" && len(tokens) == 0:
			continue
		case !begun:
			begun = !next.invisible
			prose = !s.reader.options.BareExpressions && !startsStatement(next.key) && !next.templated
		case prose && resumesSQL[next.key] && s.lexer.startsLine(&next):
			s.lexer.at = next.start
			next = token{}
		}
		if next.kind == endToken || next.key == ";" {
			end := 0
			if len(tokens) > 0 {
				end = tokens[len(tokens)-1].end
			}
			return append(tokens, token{start: end, end: end}), next.key == ";", prose
		}
		if len(tokens) > MaxTokens {
			s.lexer.at = len(s.lexer.text) // Finding where it ends would take as long as reading it.
			continue
		}
		if len(tokens) == cap(tokens) { // Left to append, a long slice would grow in small steps, with a copy at each.
			room := min(2*len(tokens)+usualTokens, MaxTokens+2)
			tokens = append(make([]token, 0, room), tokens...)
		}
		tokens = append(tokens, next)
	}
}

// resumesSQL are the words that are taken to start a new statement where a semicolon is missing.
var resumesSQL = wordSet("SELECT WITH INSERT CREATE DROP MERGE")

func (e *expansion) startsLine(word *token) bool {
	i := word.start
	for i > 0 && (e.text[i-1] == ' ' || e.text[i-1] == '\t') {
		i--
	}
	return i == 0 || e.text[i-1] == '\n' || e.text[i-1] == '\r'
}

// readStatement is where the errors that the reader panics with are recovered.
func (r *reader) readStatement() (statement Statement, err *diag.Error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case *diag.Error:
			statement = nil
			err = cause
		default:
			r.tidb = newTiDB() // Its state is not to be trusted after a panic.
			statement = nil
			err = diag.Internalf("the parser stopped: %v", cause)
		}
	}()
	statement = r.statement()
	if !r.done() {
		r.unexpected("")
	}
	return statement, nil
}
