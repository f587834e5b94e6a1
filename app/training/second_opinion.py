"""Convert SleepECG's network to plain weights: `python -m app.training.second_opinion`."""

import argparse
import hashlib
import io
import sys
import zipfile
from collections.abc import Sequence
from importlib.metadata import distribution
from importlib.util import find_spec
from pathlib import Path

import numpy as np

import resources
from analysis.errors import RestwellError
from analysis.sleep.second_opinion.network import LAYERS
from analysis.sleep.weights import SECOND_OPINION_FILE, Singles, Weights, write_weights

NETWORK = "wrn-gru-mesa-weighted"
# Of its weights in SleepECG 0.6.0. Another network may have other inputs, and needs new trials.
SHA256 = "c92632e9739b558171b6543425724e9c63b9a94139df93ccdedba8dc9a00b870"
LICENCE_FILE = "sleep-second-opinion-licence.txt"
CREDIT = (  # untranslated
    f"{SECOND_OPINION_FILE} holds the weights of the classifier {NETWORK} of SleepECG,\n"
    "https://github.com/cbrnr/sleepecg, unchanged but for their format. Its licence follows.\n\n"
)


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser("python -m app.training.second_opinion", description=__doc__)
    parser.add_argument("--out", type=Path, default=Path(resources.__file__).parent / "models")
    folder = parser.parse_args(arguments).out
    try:
        library = distribution("sleepecg")
        weights = converted(Path(str(library.locate_file(f"sleepecg/classifiers/{NETWORK}.zip"))))
        folder.mkdir(parents=True, exist_ok=True)
        with (folder / SECOND_OPINION_FILE).open("wb") as file:
            write_weights(file, weights)
        licence = library.read_text("licenses/LICENSE") or library.read_text("LICENSE")  # 0.5.9
        (folder / LICENCE_FILE).write_text(f"{CREDIT}{licence}", "utf-8", newline="\n")
    except (RestwellError, OSError) as error:
        print(error, file=sys.stderr)
        return 1
    print(f"Wrote {folder / SECOND_OPINION_FILE} and its licence.")  # untranslated
    return 0


def converted(classifier: Path) -> Weights:
    if find_spec("h5py") is None:
        raise RestwellError('Converting needs h5py: pip install ".[train]"')  # untranslated
    import h5py

    with zipfile.ZipFile(classifier) as outer:
        model = io.BytesIO(outer.read("classifier.keras"))
    with zipfile.ZipFile(model) as inner:
        content = inner.read("model.weights.h5")
    if hashlib.sha256(content).hexdigest() != SHA256:
        raise RestwellError(f"{classifier} is not the network of SleepECG 0.6.0.")  # untranslated
    with h5py.File(io.BytesIO(content)) as file:

        def arrays(layer: str) -> list[Singles]:
            return [array[:] for _, array in sorted(file[f"layers/{layer}/vars"].items())]

        weights = {"norm": np.stack(arrays("batch_normalization"))}
        weights["in"], weights["in_bias"] = arrays("dense")
        weights["out"], weights["out_bias"] = arrays("dense_1")
        for ours, theirs in zip(LAYERS, ("bidirectional", "bidirectional_1"), strict=True):
            ways = [arrays(f"{theirs}/{way}_layer/cell") for way in ("forward", "backward")]
            for part, *both in zip(("", "_recurrent", "_bias"), *ways, strict=True):
                weights[ours + part] = np.stack(both)
    return weights


if __name__ == "__main__":
    sys.exit(main())
