package main

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/registry"
	"github.com/castctl/castctl/eval"
	"github.com/castctl/castctl/internal/diff"
	"github.com/castctl/castctl/internal/port"
	"github.com/castctl/castctl/internal/script"
)

func (a *app) diffCommand() *cobra.Command {
	var from string
	var specs []string
	cmd := &cobra.Command{
		Use:   "diff [SQL]",
		Short: "Run the same SQL in several dialects, and show where the answers differ",
		Example: `  castctl diff "SELECT CAST('1.6' AS BIGINT)"
  castctl diff -d doris:lenient,doris:strict "SELECT CAST('x' AS INT)"
  castctl diff --from maxcompute -d lakehouse --schema tables.sql -f report.sql`,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE:              func(cmd *cobra.Command, args []string) error { return a.diff(cmd, args, specs, from) },
	}
	flags := cmd.Flags()
	usualEngines := strings.Join(registry.Compared(), ",")
	flags.StringSliceVarP(&specs, "dialect", "d", nil,
		"the `engines` to compare, each NAME or NAME:MODE, with commas between (default: "+usualEngines+")")
	flags.StringVar(&from, "from", "",
		"read the SQL and DDL as this `engine` does, and map its types and literals to each other's nearest")
	flags.StringVar(&a.mode, "mode", "",
		"the `mode` of each engine that has it and is given none: strict or lenient (default: the engine's own)")
	flags.StringVar(&a.timezone, "timezone", "UTC", "the sessions' time `zone`, such as Asia/Shanghai or +08:00")
	complete(cmd, "dialect", registry.Names()...)
	complete(cmd, "from", registry.Names()...)
	complete(cmd, "mode", string(dialects.Strict), string(dialects.Lenient))
	complete(cmd, "timezone")
	a.addSchemaFlags(cmd)
	a.addTableFlags(cmd)
	a.addFileFlag(cmd)
	a.addFormatFlags(cmd)
	return cmd
}

func (a *app) diff(cmd *cobra.Command, args, specs []string, from string) error {
	sessions, err := a.diffSessions(specs, from)
	if err != nil {
		return err
	}
	source, err := a.readSQL(cmd, args)
	if err != nil {
		return err
	}
	sides, err := a.diffSides(cmd.Context(), sessions)
	if err != nil {
		return err
	}
	// The trees of a huge statement fill the heap as rows do.
	const hugeScript = 1 << 20
	if len(source.Text) > hugeScript {
		limitHeap(max(int64(a.inputs.memory)<<20, eval.DefaultMemory))
	}
	verdict, err := diff.Print(cmd.Context(), a.printer(), sides, source)
	if err == nil && (verdict == diff.Differed || verdict == diff.Unread) {
		return errReported
	}
	return err
}

// diffSides gives each session its tables. DDL that only some dialects refuse is their answer.
func (a *app) diffSides(ctx context.Context, sessions []*dialects.Session) ([]diff.Side, error) {
	if slices.Contains(a.schemas, "-") {
		return nil, diag.Errorf(diag.Input, "diff reads --schema once for each dialect, so it cannot be standard input")
	}
	sides := make([]diff.Side, len(sessions))
	for i, session := range sessions {
		runner, err := a.runner(ctx, session)
		if err != nil {
			if kind := diag.From(err).Kind; kind == diag.Input || kind == diag.Internal {
				return nil, err
			}
			runner = script.New(session, nil)
		}
		sides[i] = diff.Side{Runner: runner, Err: err}
	}
	if !slices.ContainsFunc(sides, func(side diff.Side) bool { return side.Err == nil }) {
		return nil, sides[0].Err
	}
	return sides, nil
}

// diffSessions opens the dialects to compare. That of --from is among them, and first unless -d places it.
func (a *app) diffSessions(specs []string, from string) ([]*dialects.Session, error) {
	options, err := a.sessionOptions()
	if err != nil {
		return nil, err
	}
	options.Now = time.Now()
	if specs == nil {
		specs = registry.Compared()
	}
	var sessions []*dialects.Session
	for _, spec := range specs {
		session, err := a.openWhereModeExists(strings.TrimSpace(spec), options)
		if err != nil {
			return nil, err
		}
		if !slices.ContainsFunc(sessions, sameAs(session)) {
			sessions = append(sessions, session)
		}
	}
	if from != "" {
		sessions, err = a.portFrom(from, options, sessions)
		if err != nil {
			return nil, err
		}
	}
	if len(sessions) < 2 {
		example := strings.Join(registry.Names()[:2], ",")
		return nil, diag.Errorf(diag.Input, "diff needs two dialects or modes").
			Hint("list them with commas, as in -d " + example + ", or leave out -d")
	}
	return sessions, nil
}

func sameAs(a *dialects.Session) func(*dialects.Session) bool {
	return func(b *dialects.Session) bool {
		return a.Engine.Name == b.Engine.Name && a.Settings.Mode == b.Settings.Mode
	}
}

// openWhereModeExists opens a dialect, and ignores --mode lenient for an engine that is always strict.
func (a *app) openWhereModeExists(spec string, options dialects.Options) (*dialects.Session, error) {
	if spec == "" {
		return nil, diag.Errorf(diag.Input, "the list of dialects has an empty name")
	}
	engine, err := registry.Find(spec)
	if err == nil && options.Mode == dialects.Lenient && !slices.Contains(engine.Modes(), options.Mode) {
		options.Mode = ""
	}
	return a.open(spec, options)
}

// portFrom makes each session read SQL as the engine of --from does, and adds that engine if it is missing.
func (a *app) portFrom(
	from string, options dialects.Options, targets []*dialects.Session,
) ([]*dialects.Session, error) {
	source, err := a.openWhereModeExists(from, options)
	if err != nil {
		return nil, err
	}
	isSource := sameAs(source)
	if !strings.Contains(from, ":") && len(targets) > 1 {
		// A name with no mode stands for that engine in any mode, if there is something to compare it with.
		isSource = func(target *dialects.Session) bool { return target.Engine.Name == source.Engine.Name }
	}
	if !slices.ContainsFunc(targets, isSource) {
		targets = slices.Insert(targets, 0, source)
	}
	for i, target := range targets {
		targets[i], err = port.Session(source, target)
		if err != nil {
			return nil, err
		}
	}
	return targets, nil
}
