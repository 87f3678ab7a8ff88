package doris

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

// checkLayout follows CreateTableInfo in what it asks of a table's clauses, indexes, buckets and partitions.
func (d *dialect) checkLayout(table *dialects.Table) *diag.Error {
	definition := table.Definition
	err := cmp.Or(checkClauseOrder(definition), checkEngine(definition.Engine))
	if err != nil || !isNative(definition) {
		return err
	}
	return cmp.Or(
		d.checkFirstColumn(table), checkBuckets(table), d.checkPartitions(table), d.checkIndexes(table),
		checkProperties(table),
	)
}

// clauseOrder gives the place of each clause in the grammar.
var clauseOrder = map[string]int{
	"ENGINE": 1, "UNIQUE": 2, "DUPLICATE": 2, "AGGREGATE": 2, "COMMENT": 3, "AUTO": 4, "PARTITION": 4,
	"DISTRIBUTED": 5, "BUCKETS": 6, "PROPERTIES": 7,
}

func checkClauseOrder(definition *parser.CreateTable) *diag.Error {
	var previous string
	for _, clause := range definition.Clauses {
		place, listed := clauseOrder[clause.Text]
		if !listed || (previous == "PROPERTIES" && clause.Text == previous) { // BROKER has PROPERTIES of its own.
			continue
		}
		if place <= clauseOrder[previous] {
			err := diag.Errorf(diag.Syntax, "%s cannot follow %s in doris", clause.Text, previous)
			err = err.Hint("The order is ENGINE, KEY, COMMENT, PARTITION BY, DISTRIBUTED BY, PROPERTIES.")
			return err.Because(diag.FromSource).At(clause.Span)
		}
		previous = clause.Text
	}
	return nil
}

func checkEngine(engine parser.Name) *diag.Error {
	engines := strings.Fields("olap mysql odbc broker elasticsearch es hive iceberg paimon jdbc")
	if engine.Text == "" || engine.Placeholder || slices.Contains(engines, strings.ToLower(engine.Text)) {
		return nil
	}
	return kernel.FromSource("Write OLAP.").Refuse("doris has no table engine %s", engine.Text).At(engine.Span)
}

// checkFirstColumn covers a table with no KEY clause, whose first column becomes a key.
func (d *dialect) checkFirstColumn(table *dialects.Table) *diag.Error {
	definition := table.Definition
	hasNoKeys := definition.Properties["enable_duplicate_without_keys_by_default"] == "true"
	if definition.Keys != nil || hasNoKeys || !hasName(definition.Clauses, "DISTRIBUTED") || len(table.Columns) == 0 {
		return nil
	}
	first := table.Columns[0]
	if first.Definition == nil || canBeKey(first.Type.Kind) {
		return nil
	}
	const format = "column %s is %s, and cannot come first, since the first column is a key"
	return keyTypeRule.Refuse(format, first.Name, d.TypeName(first.Type)).At(first.Definition.Span)
}

func checkBuckets(table *dialects.Table) *diag.Error {
	definition := table.Definition
	model, keys := keyModel(table)
	rule := kernel.FromSource("Rows with equal keys must meet in one bucket. Write DISTRIBUTED BY HASH of some keys.")
	if model == "UNIQUE" && definition.BucketBy == nil && hasName(definition.Clauses, "DISTRIBUTED") {
		return rule.Refuse("a UNIQUE KEY table cannot be distributed at random")
	}
	for i, name := range definition.BucketBy {
		if hasName(definition.BucketBy[:i], name.Text) {
			return diag.Errorf(diag.Name, "column %s is given twice", name.Text).At(name.Span)
		}
		if (model == "UNIQUE" || model == "AGGREGATE") && table.Index(name.Text) >= keys {
			return rule.Refuse("column %s is no key, so it cannot choose the bucket", name.Text).At(name.Span)
		}
	}
	return nil
}

func (d *dialect) checkPartitions(table *dialects.Table) *diag.Error {
	definition := table.Definition
	model, keys := keyModel(table)
	for i, column := range table.Columns {
		kind := column.Type.Kind
		switch {
		case !column.Partition:
		case (model == "UNIQUE" || model == "AGGREGATE") && i >= keys:
			rule := kernel.FromSource("Rows with equal keys must meet in one partition. Make the column a key.")
			return rule.Refuse("column %s is no key, so it cannot choose the partition", column.Name)
		case kind.IsFloat() || kind.IsContainer() || (kind == types.String && column.Definition != nil):
			rule := kernel.FromSource("Partition by a date, an integer or a VARCHAR.")
			return rule.Refuse("cannot partition by %s %s", column.Name, d.TypeName(column.Type))
		case definition.PartitionTransforms && !kind.IsTemporal():
			rule := kernel.FromSource("It takes DATE_TRUNC of a DATE or a DATETIME.")
			return rule.Refuse("AUTO PARTITION BY RANGE cannot use %s %s", column.Name, d.TypeName(column.Type))
		case definition.PartitionTransforms && column.Definition != nil && !column.NotNull:
			rule := kernel.FromSource("Add NOT NULL to the column.")
			return rule.Refuse("AUTO PARTITION BY RANGE cannot use %s, which can be NULL", column.Name)
		}
	}
	seen := map[string]bool{}
	for _, partition := range definition.Partitions {
		name := partition.Name
		if name.Text != "" && seen[name.Text] {
			return diag.Errorf(diag.Name, "partition %s is defined twice", name.Text).At(name.Span)
		}
		seen[name.Text] = true
	}
	return nil
}

func (d *dialect) checkIndexes(table *dialects.Table) *diag.Error {
	var names []parser.Name
	for _, index := range table.Definition.Indexes {
		if hasName(names, index.Name.Text) {
			return diag.Errorf(diag.Name, "index %s is defined twice", index.Name.Text).At(index.Name.Span)
		}
		names = append(names, index.Name)
		if !slices.Contains([]string{"", "INVERTED", "NGRAM_BF", "ANN", "BITMAP"}, strings.ToUpper(index.Kind.Text)) {
			err := diag.Errorf(diag.Syntax, "doris has no index of the kind %s", index.Kind.Text)
			return err.Hint("Write INVERTED, NGRAM_BF or ANN.").At(index.Kind.Span)
		}
		position := table.Index(index.Columns[0].Text)
		if position < 0 {
			continue
		}
		switch column := table.Columns[position]; column.Type.Kind {
		case types.Map, types.Struct, types.JSON, types.Bitmap, types.HLL:
			err := kernel.FromSource("Remove the index.").Refuse("%s cannot have an index", d.TypeName(column.Type))
			return err.At(index.Columns[0].Span)
		}
	}
	return nil
}

// tableProperties are those that PropertyAnalyzer and DynamicPartitionProperty name.
const tableProperties = `_auto_bucket auto_analyze_policy binlog.enable binlog.max_bytes binlog.max_history_nums
	binlog.ttl_seconds bloom_filter_columns bloom_filter_fpp colocate_with column_separator
	compaction_policy compression data_base_time_ms disable_auto_compaction disable_load
	disable_query distribution_type dynamic_partition.buckets
	dynamic_partition.create_history_partition dynamic_partition.enable dynamic_partition.end
	dynamic_partition.history_partition_num dynamic_partition.hot_partition_num
	dynamic_partition.prefix dynamic_partition.replication_allocation
	dynamic_partition.replication_num dynamic_partition.reserved_history_periods
	dynamic_partition.start dynamic_partition.start_day_of_month
	dynamic_partition.start_day_of_week dynamic_partition.storage_medium
	dynamic_partition.storage_policy dynamic_partition.time_unit dynamic_partition.time_zone
	enable_duplicate_without_keys_by_default enable_mow_light_delete
	enable_nondeterministic_function enable_single_replica_compaction
	enable_unique_key_merge_on_write enable_unique_key_skip_bitmap_column
	estimate_partition_size excluded_trigger_tables file_cache_ttl_seconds function_column
	function_column.sequence_col function_column.sequence_type grace_period
	group_commit_data_bytes group_commit_interval_ms in_atomic_restore in_memory
	inverted_index_storage_format is_being_synced light_schema_change line_delimiter
	min_load_replica_num partition.retention_count partition_date_format partition_id
	partition_sync_limit partition_sync_time_unit refresh_partition_num replication_allocation
	replication_num row_store_columns row_store_page_size schema_version send_clear_alter_tasks
	sequence_col sequence_type short_key skip_write_index_on_load
	storage_cooldown_time storage_dict_page_size storage_format storage_medium storage_page_size
	storage_policy storage_type storage_vault_id storage_vault_name store_row_column
	strict_range tablet_type tde_algorithm time_series_compaction_empty_rowsets_threshold
	time_series_compaction_file_count_threshold time_series_compaction_goal_size_mbytes
	time_series_compaction_level_threshold time_series_compaction_time_threshold_seconds
	use_for_rewrite use_temp_partition_name variant_enable_flatten_nested
	variant_enable_typed_paths_to_sparse variant_max_sparse_column_statistics_size
	variant_max_subcolumns_count variant_sparse_hash_shard_count version_info visible_version
	workload_group`

var tablePropertyNames = sync.OnceValue(func() []string { return strings.Fields(tableProperties) })

// checkProperties refuses only a name that is close to a known one, since each version adds properties.
func checkProperties(table *dialects.Table) *diag.Error {
	if !hasName(table.Definition.Clauses, "PROPERTIES") {
		return nil
	}
	known := tablePropertyNames()
	for _, name := range table.Definition.PropertyNames {
		if name.Placeholder || slices.Contains(known, strings.ToLower(name.Text)) {
			continue
		}
		if hint := diag.DidYouMean(name.Text, known); hint != "" {
			return kernel.FromSource(hint).Refuse("a table has no property %s", name.Text).At(name.Span)
		}
	}
	if sequence, ok := table.Definition.Properties["function_column.sequence_col"]; ok && table.Index(sequence) < 0 {
		return diag.Errorf(diag.Name, "table %s has no column %s to be its sequence column", table.Name, sequence)
	}
	return nil
}
