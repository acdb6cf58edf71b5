# docker build -t headroom .
# docker build -t headroom-flink --target flink .

# The jars hold native libraries for every platform, so one build serves them all.
FROM --platform=$BUILDPLATFORM eclipse-temurin:17-jdk-noble AS build
WORKDIR /src
COPY . .
RUN --mount=type=cache,target=/root/.m2,sharing=locked \
    ./mvnw --batch-mode --no-transfer-progress -Dquick -Dmaven.test.skip=true package \
    && mkdir /opt/headroom \
    && tar -xzf dist/target/headroom-*.tar.gz -C /opt/headroom --strip-components=1

FROM flink:2.2.1-java17 AS flink
# Copied here, since a container with a read-only root cannot enable a plugin as it starts.
ARG FILE_SYSTEMS="s3-fs-presto"
USER root
RUN for name in $FILE_SYSTEMS; do \
      mkdir "/opt/flink/plugins/$name" \
      && cp "/opt/flink/opt/flink-$name"-*.jar "/opt/flink/plugins/$name/" || exit 1; \
    done \
    && install -d -o flink -g flink /var/lib/flink
COPY --from=build /opt/headroom/flink/headroom-job.jar /opt/flink/usrlib/
USER 9999:9999

# Not Alpine: OR-Tools needs glibc.
FROM eclipse-temurin:17-jre-noble AS headroom
# The id is that of Flink's user, so that both can read one volume.
RUN groupadd --gid 9999 headroom \
    && useradd --uid 9999 --gid headroom --home-dir /var/lib/headroom --no-create-home headroom \
    && install -d -o headroom -g headroom /var/lib/headroom
COPY --from=build /opt/headroom/headroom /opt/headroom/
COPY --from=build /opt/headroom/lib /opt/headroom/lib
COPY --from=build /opt/headroom/fleets /opt/headroom/fleets
ENV PATH=/opt/headroom:$PATH
USER 9999:9999
WORKDIR /var/lib/headroom
EXPOSE 8080 9464
ENTRYPOINT ["/opt/headroom/headroom"]
CMD ["--help"]
