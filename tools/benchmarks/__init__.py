"""navplot beside its peers: python -m tools.benchmarks [accuracy] [arrays] [processes]"""
