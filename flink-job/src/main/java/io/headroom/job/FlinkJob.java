package io.headroom.job;

import io.headroom.domain.internal.BadInputException;
import io.headroom.jobs.internal.flink.StreamJob;
import io.headroom.settings.internal.config.RunConfig;
import java.nio.file.Path;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** Submits the stream job to a Flink cluster. The only argument is the path of Headroom's configuration file. */
public final class FlinkJob {
    private FlinkJob() {}

    public static void main(String[] args) throws Exception {
        if (args.length != 1) {
            throw new BadInputException("the job takes one argument: the path of Headroom's configuration");
        }
        RunConfig config = RunConfig.read(Path.of(args[0]));
        config.prepareTopics();
        var env = StreamExecutionEnvironment.getExecutionEnvironment();
        Configuration settings = Configuration.fromMap(env.getConfiguration().toMap());
        StreamJob.addDefaults(settings);
        env.configure(settings);
        StreamJob.define(env, StreamJob.stages(config.fleetSource(), config.marketPolicy()), config.kafka(), false);
        env.execute();
    }
}
