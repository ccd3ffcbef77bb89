// Reads a Parquet file with hyparquet, and fails unless it holds the events of the same run's Les Houches file, to the
// last bit, and the vertices of its HepMC3 file. reader.cpp checks the physics of those.
//   node parquet.mjs FILE.parquet FILE.lhe FILE.hepmc
import { deepStrictEqual as same, ok } from 'node:assert'
import { readFileSync } from 'node:fs'
import { asyncBufferFromFile, parquetMetadataAsync, parquetReadObjects } from 'hyparquet'

const numbers = line => line.trim().split(/ +/).map(Number)

function rowOf(event) {
    const lines = event.trim().split('\n')
    const [count, , weight, scale] = numbers(lines[0])
    const [, serial, replay] = event.match(/# event (\d+) replay (\d+)/)
    const named = [...event.matchAll(/<wgt id="\d+_(.*)">(.*)<\/wgt>/g)].map(([, id, w]) => [`weight_${id}`, Number(w)])
    const particles = lines.slice(1, 1 + count).map(line => {
        const [pdg, status, mother, , colour, anticolour, px, py, pz, e, m, , spin] = numbers(line)
        return {
            pdg, px, py, pz, e, m,
            status: { '-1': 4, 1: 1, 2: 22 }[status],
            parent: mother > 2 ? mother - 1 : -1,
            helicity: spin === 9 ? 0 : spin,
            colour: colour + anticolour,
        }
    })
    const head = { event: Number(serial), n_particles: count, replay: BigInt(replay), scale, weight }
    return { ...head, ...Object.fromEntries(named), particles }
}

// The text has no negative zero.
const plain = particle => Object.fromEntries(Object.entries(particle).map(([name, value]) => [name, value + 0]))

try {
    const file = await asyncBufferFromFile(process.argv[2])
    const metadata = await parquetMetadataAsync(file)
    const notes = Object.fromEntries(metadata.key_value_metadata.map(({ key, value }) => [key, value]))
    const rows = await parquetReadObjects({ file })
    const [header, ...events] = readFileSync(process.argv[3], 'utf8').split('<event>\n')
    const vertices = readFileSync(process.argv[4], 'utf8').match(/^V -1 .*/gm)
        .map(line => numbers(line.split('@')[1] ?? '0 0 0 0'))

    ok(rows.length > 0, 'there is no event')
    same([rows.length, Number(metadata.num_rows)], [events.length, events.length], 'the numbers of events differ')
    for (const [i, { vx, vy, vz, vt, ...row }] of rows.entries()) {
        same({ ...row, particles: row.particles.map(plain) }, rowOf(events[i]), `row ${i} differs`)
        same([vx, vy, vz, vt].map(x => x + 0), vertices[i], `the vertex of row ${i} differs`)
    }
    same(Number(notes.cross_section_pb), Number(header.match(/totxsec="(.*?)"/)[1]), 'the cross section differs')
    ok(notes.settings.includes('\nSeed = '), 'the metadata has no seed')
    console.log(`${rows.length} events, the same as in LHEF; row groups: ${metadata.row_groups.length}`)
} catch (failure) {
    console.log(`FAILED: ${failure.message.split('\n')[0]}`)
    process.exit(1)
}
