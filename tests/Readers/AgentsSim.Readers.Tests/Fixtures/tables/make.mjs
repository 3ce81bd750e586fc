// Writes this folder's Parquet files, and the same table as CSV. The tests only read them.
// Needs: npm install @duckdb/node-api parquet-wasm
import { readFileSync, writeFileSync } from 'node:fs';
import { DuckDBInstance } from '@duckdb/node-api';
import * as arrow from 'parquet-wasm/node';

const db = await (await DuckDBInstance.create()).connect();
await db.run(`create table types as select
  'n' || i as text, i % 3 = 0 as bool, case when i % 7 != 1 then i < 40 end as gappy_bool,
  (i - 50)::tinyint as int8, (4294967200 + i)::uinteger as uint32, (18446744073709551500 + i)::ubigint as uint64,
  case when i % 5 != 2 then i * 1000003 end as gappy_int64, (i + 0.5)::float as float, (i + 0.25)::double as double,
  (i * 0.05 - 1)::decimal(6, 2) as decimal, (i * 1.5)::decimal(38, 3) as wide_decimal,
  date '2024-01-01' + i::int as date, timestamp '2024-01-01 10:00:00.5' + to_seconds(i) as micros,
  micros::timestamp_ms as millis, micros::timestamp_ns as nanos, time '10:00:00' + to_minutes(i) as time,
  md5(i::text)::uuid as uuid, ('b' || i)::blob as bytes
  from range(80) t(i)`);
await db.run(`copy types to 'types.csv'`);
await db.run(`copy types to 'duckdb1.parquet'`);
await db.run(`copy types to 'duckdb2.parquet' (parquet_version v2, compression zstd)`);
await db.run(`copy (select [1, 2] as tags, 'a' as source, 'b' as target, {'x': 1} as place) to 'nested.parquet'`);

// The writer of Arrow uses version 2 pages, with run-length encoded booleans. It does not keep the mark of a UUID.
await db.run(`copy (select * exclude (uuid) from types) to 'arrow2.parquet'`);
const options = new arrow.WriterPropertiesBuilder().setWriterVersion(arrow.WriterVersion.V2)
  .setCompression(arrow.Compression.SNAPPY).setDictionaryEnabled(false).setMaxRowGroupSize(70).build();
writeFileSync('arrow2.parquet', arrow.writeParquet(arrow.readParquet(readFileSync('arrow2.parquet')), options));
