# Targets for clusters; see docs/clusters.md. The tests need Maven.
.PHONY: pack test-cluster test-cluster-quick test-spark35 test-versions

# Spark 3.5 alone, laid over the usual environment.
SPARK35 := $(CURDIR)/build/spark-3.5
ON_SPARK35 := SPARK_HOME="$(SPARK35)/pyspark" PYTHONPATH="$(SPARK35)"

build/spark-3.5: | install
	$(PYTHON) -m pip install --quiet --target $@ "pyspark==3.5.*"
	$(PYTHON) -m pip install --quiet --no-deps --target $@ "graphframes-py==0.11.0"

pack: install
	$(PYTHON) -m crossnym pack dist/crossnym-environment.tar.gz

test-cluster: install | build/spark-3.5
	$(PYTHON) -m pytest tests/cluster -m cluster
	$(ON_SPARK35) $(PYTHON) -m pytest tests/cluster -m cluster -k "quick or two_bare_workers or iceberg or delta"

test-cluster-quick: install
	$(PYTHON) -m pytest tests/cluster -m "cluster and quick"

test-versions: install
	$(PYTHON) -m pytest tests/cluster/test_versions.py -m cluster -rsP

test-spark35: install | build/spark-3.5
	$(ON_SPARK35) $(PYTHON) -m pytest $(PYTEST_OPTIONS)
