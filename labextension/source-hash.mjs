// Prints a hash of everything that the build is made from.
// The built files cannot be compared directly: their names vary with the checkout's path.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';

const sources = readdirSync('src').filter(name => name.endsWith('.ts'));
const files = ['package.json', 'package-lock.json', 'tsconfig.json', ...sources.map(name => `src/${name}`)];
const hash = createHash('sha256');
for (const file of files.sort()) {
  hash.update(`${file}\0${readFileSync(file, 'utf8').replaceAll('\r\n', '\n')}\0`);
}
console.log(hash.digest('hex'));
