"""navplot beside its peers: python -m tests.benchmarks [accuracy] [arrays] [processes]"""
