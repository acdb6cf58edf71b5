package com.example.icebank;

import io.headroom.plant.PlantKind;
import io.headroom.plant.PlantModel;
import io.headroom.plant.PlantSettings;
import io.headroom.plant.SeriesSource;
import java.util.List;

/** Reads the assets that have {@code kind: ice-bank}. The jar names this class in {@code META-INF/services}. */
public final class IceBankKind implements PlantKind {
    @Override
    public String name() {
        return "ice-bank";
    }

    @Override
    public List<String> keys() {
        return List.of("store_kwh", "reserve_kwh", "chiller_kw", "cop", "cooling");
    }

    @Override
    public int defaultHorizonHours() {
        return 48;
    }

    @Override
    public PlantModel read(PlantSettings asset) {
        double storeKwh = asset.number("store_kwh", 10, 1e6);
        PlantSettings cooling = asset.section("cooling", "base_kw", "kw_per_c");
        return new IceBank(
                asset.number("reserve_kwh", 0, storeKwh / 2, 0),
                storeKwh,
                asset.number("chiller_kw", 1, 1e4),
                asset.number("cop", 1, 10, 3),
                new SeriesSource(
                        "air_temp_c", cooling.number("kw_per_c", 0, 1e3, 0), cooling.number("base_kw", 0, 1e4)));
    }
}
