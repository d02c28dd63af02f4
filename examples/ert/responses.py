"""Reads the ensemble back from ERT's storage, and prints each realization's last pressures as CSV."""

from ert.storage import open_storage


def main() -> None:
    with open_storage("output/storage") as storage:
        ensemble = max(storage.ensembles, key=lambda ensemble: ensemble.started_at)
        drawn = ensemble.load_scalars().sort("FAULT:TRANSMISSIVITY")
        print("realization,transmissivity [m/(bar day)],monitor [bar],injector [bar]")
        for realization, transmissivity in drawn.select("realization", "FAULT:TRANSMISSIVITY").rows():
            monitor, injector = (
                ensemble.load_responses(key, (realization,))["values"][-1] for key in ("MONITOR", "INJECTOR")
            )
            print(f"{realization},{transmissivity:.6g},{monitor:.6g},{injector:.6g}")


if __name__ == "__main__":
    main()
