"""The batch evaluator that `ludoforge bench batch-evaluator` measures."""

import ludoforge


@ludoforge.evaluator(batch=True)
def sphere(genomes):
    return {"fitness": -(genomes * genomes).sum(axis=1), "descriptors": genomes[:, :2]}


sphere.serve()
