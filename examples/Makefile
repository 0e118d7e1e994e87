# Recipes to copy. With the commands on PATH, try `make -j`; results go to out/.
.DELETE_ON_ERROR:
.SECONDARY:

LIMIT ?= 2
SEEDS ?= 1 2 3 4

all: out/pairs.tsv out/groves.txt out/groves.dot out/suite.tsv out/menus.json out/merged.txt out/sites.txt

out:
	mkdir -p out

# The three communities that reach the most members. A stage that fails makes the last one fail,
# so pipelines need no pipefail.
out/groves.answer: trees.csv | out
	graph2dtk $< | dtk-solve -k 3 -o $@

out/%.txt: out/%.answer
	decode-solution $< -o $@

# Draw it with: neato -Tsvg out/groves.dot > groves.svg
out/%.dot: out/%.answer
	decode-solution $< --format dot -o $@

# Few tests that cover every pair. When the model changes, they change as little as they can.
out/pairs.tsv: browsers.pict | out
	dtk-suite $< --keep $@ -o $@
.PRECIOUS: out/pairs.tsv

# The best six tests beside those that run anyway, the same on every build.
out/suite.answer: browsers.pict existing.csv | out
	ca2dtk $< --existing existing.csv | dtk-solve -k 6 --threads 1 --max-steps 200000 -o $@

out/suite.tsv: out/suite.answer
	decode-solution $< --format tsv -o $@

# The same tests as a CI matrix for GitHub, and as a picture (needs the extra `plot`).
out/matrix.json: out/suite.answer
	decode-solution $< --format github -o $@

out/%.png: out/%.answer
	decode-solution $< --plot $@

# The fewest stations that reach every district.
out/sites.answer: stations.txt | out
	sets2dtk $< | dtk-solve -o $@

# The fewest tests that run every line and branch that the whole suite runs, with a checked proof.
# It needs pytest-cov: make out/fewest-tests.txt CODE=my_package TESTS=tests
# Then run them with: pytest @out/fewest-tests.txt
out/tests.coverage: | out
	COVERAGE_FILE=$@ pytest -q $(TESTS) --cov=$(CODE) --cov-branch --cov-context=test --cov-report=

out/tests.wcnf: out/tests.coverage
	sets2dtk $< -o $@

out/fewest-tests.txt: out/tests.wcnf
	dtk-solve $< --certify | dtk-check $< | decode-solution --format tsv -o out/fewest-tests.tsv
	tail -n +2 out/fewest-tests.tsv | cut -f 3 > $@

# Any WCNF, through the paper's encoding and an outside solver.
out/menus.json: wishes.wcnf | out
	ee-encode -k 2 $< | run-maxsat rc2 | decode-solution --format json -o $@

# Spread seeds over cores or machines, and merge. These do the same as the rule for one seed:
#   parallel dtk-solve -k 5 --threads 1 --seed {} out/hard.wcnf -o out/seed-{}.answer ::: 1 2 3 4
#   sbatch --wait --array=1-4 seeds.sbatch
out/hard.wcnf: | out
	dtk-gen graph -n 500 -p 0.9 | graph2dtk -o $@

out/seed-%.answer: out/hard.wcnf
	dtk-solve -k 5 --threads 1 --seed $* --time-limit $(LIMIT) $< -o $@

out/merged.answer: out/hard.wcnf $(SEEDS:%=out/seed-%.answer)
	dtk-solve -k 5 --time-limit $(LIMIT) $< $(SEEDS:%=--start out/seed-%.answer) -o $@
