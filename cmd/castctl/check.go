package main

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/castctl/castctl/dialects/registry"
	"github.com/castctl/castctl/internal/check"
)

type checkFlags struct {
	failOn, target          string
	disabled, functions     []string
	baseline, writeBaseline string
	notes                   bool
	minCoverage             float64
}

const failNever = "never"

var failLevels = []string{string(check.Error), string(check.Warning), string(check.Note), failNever}

func (a *app) checkCommand() *cobra.Command {
	var flags checkFlags
	cmd := &cobra.Command{
		Use:   "check PATH...",
		Short: "Type-check SQL files, and prove each conversion that can do harm",
		Example: `  castctl check -d doris warehouse/
  castctl check --schema ddl/ --var bizdate=20240501 etl/ --fail-on error
  castctl check warehouse/ --write-baseline castctl-baseline.json
  castctl check -d maxcompute --target lakehouse project/
  castctl check warehouse/ --format sarif > castctl.sarif`,
		RunE: func(cmd *cobra.Command, paths []string) error { return a.check(cmd, paths, flags) },
	}
	a.addDialectFlags(cmd)
	a.addSchemaFlags(cmd)
	a.addEncodingFlag(cmd)
	a.addFormatFlags(cmd, string(check.SARIF))
	cmd.Flags().StringVar(&flags.failOn, "fail-on", string(check.Warning),
		"exit with status 1 on a finding of this `severity` or worse: "+strings.Join(failLevels, ", "))
	cmd.Flags().StringSliceVar(&flags.disabled, "disable", nil,
		"switch off a `rule` (repeatable, or with commas between)")
	cmd.Flags().StringVar(&flags.target, "target", "",
		"also report what changes on moving to this `engine`, given as NAME or NAME:MODE")
	cmd.Flags().BoolVar(&flags.notes, "notes", false, "list the notes too, and do not only count them")
	cmd.Flags().StringVar(&flags.baseline, "baseline", "", "leave out the findings that this `file` records")
	cmd.Flags().StringVar(&flags.writeBaseline, "write-baseline", "",
		"record today's findings in this `file`, and exit with status 0")
	cmd.Flags().Float64Var(&flags.minCoverage, "min-coverage", 0,
		"exit with status 1 if less than this `percent` of the column references have a known type")
	cmd.Flags().StringSliceVar(&flags.functions, "functions", nil,
		"the `name` of a function that your warehouse adds (repeatable, or with commas between)")
	complete(cmd, "fail-on", failLevels...)
	complete(cmd, "disable", check.Rules()...)
	complete(cmd, "target", registry.Names()...)
	return cmd
}

func (a *app) check(cmd *cobra.Command, paths []string, flags checkFlags) error {
	flags.failOn = strings.ToLower(flags.failOn)
	if !slices.Contains(failLevels, flags.failOn) {
		return usageError("--fail-on takes %s, not %s", strings.Join(failLevels, ", "), flags.failOn)
	}
	if !(flags.minCoverage >= 0 && flags.minCoverage <= 100) {
		return usageError("--min-coverage takes a percentage from 0 to 100, not %v", flags.minCoverage)
	}
	delayFirstCollection()
	options, err := a.checkOptions(paths, flags)
	if err != nil {
		return err
	}
	options.Functions = flags.functions
	// A new baseline must also hold the findings that the old one hides.
	if flags.baseline != "" && flags.writeBaseline == "" {
		options.Baseline, err = check.ReadBaseline(flags.baseline)
		if err != nil {
			return err
		}
	}
	tuneCollector(options.Inputs)
	report, err := check.Run(cmd.Context(), options)
	if err != nil {
		return err
	}
	report.Warnings = slices.Concat(a.inputs.warnings, report.Warnings)
	report.ShowsNotes = flags.notes || flags.failOn == string(check.Note)
	report.Coverage.Least = flags.minCoverage
	if flags.writeBaseline != "" && report.Fault() == nil {
		if err := report.MoveToBaseline(flags.writeBaseline); err != nil {
			return err
		}
	}
	if err := report.Print(a.printer()); err != nil {
		return err
	}
	if err := report.Fault(); err != nil || flags.writeBaseline != "" {
		return err
	}
	hasFailingFinding := flags.failOn != failNever && report.Fails(check.Severity(flags.failOn))
	if hasFailingFinding || report.Coverage.IsTooLow() {
		return errReported
	}
	return nil
}

func (a *app) checkOptions(paths []string, flags checkFlags) (options check.Options, err error) {
	if len(paths) == 0 {
		return options, usageError("no files were given").
			Hint("name files or folders, or - for standard input: castctl check warehouse/")
	}
	options.Disabled, err = ruleNames(flags.disabled)
	if err != nil {
		return options, err
	}
	options.Session, err = a.session()
	if err != nil {
		return options, err
	}
	if flags.target != "" {
		options.Target, err = a.openOther("--target", flags.target, options.Session)
		if err != nil {
			return options, err
		}
	}
	options.Levels = a.settings.levels
	options.Inputs, err = a.readProject(paths)
	return options, err
}

// ruleNames puts the rules that a user wrote in their usual form, and refuses any that does not exist.
func ruleNames(written []string) ([]string, error) {
	var names []string
	for _, rule := range written {
		name := strings.ToLower(strings.TrimSpace(rule))
		if err := check.CheckRule(name); err != nil {
			return nil, err
		}
		names = append(names, name)
	}
	return names, nil
}
