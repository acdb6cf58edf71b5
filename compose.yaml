# export HEADROOM_OPERATOR_TOKEN=$(openssl rand -hex 16); docker compose up --build
# Only the desk is published. Kafka and Flink have no login, so keep it that way.
name: headroom

x-service: &service
  restart: unless-stopped
  stop_grace_period: 60s
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  depends_on:
    kafka: {condition: service_healthy}

x-headroom: &headroom
  <<: *service
  build: {context: ., target: headroom}
  read_only: true
  tmpfs: ["/tmp:exec,mode=1777"] # native libraries are loaded from there

x-flink: &flink
  <<: *service
  build: {context: ., target: flink}
  volumes: ["./examples:/etc/headroom:ro", "flink:/var/lib/flink"]
  environment:
    FLINK_PROPERTIES: |
      jobmanager.rpc.address: jobmanager
      taskmanager.numberOfTaskSlots: 2
      parallelism.default: 2
      env.java.opts.jobmanager: -Dorg.apache.avro.SERIALIZABLE_PACKAGES=io.headroom.schemas
      env.java.opts.taskmanager: -Dorg.apache.avro.SERIALIZABLE_PACKAGES=io.headroom.schemas
      state.backend.type: rocksdb
      execution.checkpointing.dir: file:///var/lib/flink/checkpoints
      execution.checkpointing.savepoint-dir: file:///var/lib/flink/savepoints
      execution.checkpointing.externalized-checkpoint-retention: RETAIN_ON_CANCELLATION
      heartbeat.interval: 2 s
      heartbeat.timeout: 10 s

services:
  kafka:
    image: apache/kafka:4.2.2
    restart: unless-stopped
    stop_grace_period: 60s
    volumes: ["kafka:/var/lib/kafka/data"]
    environment:
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: PLAINTEXT://:9092,CONTROLLER://localhost:9093
      KAFKA_ADVERTISED_LISTENERS: PLAINTEXT://kafka:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      KAFKA_MESSAGE_MAX_BYTES: "8388608"
      KAFKA_TRANSACTION_MAX_TIMEOUT_MS: "3600000"
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: "1"
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-cluster.sh, cluster-id, --bootstrap-server, "kafka:9092"]
      interval: 15s
      timeout: 15s
      start_period: 60s

  jobmanager:
    <<: *flink
    entrypoint: [bash, /etc/headroom/resume-job.sh]
    command: [/var/lib/flink/checkpoints, /etc/headroom/containers.yaml, /docker-entrypoint.sh, standalone-job]

  taskmanager:
    <<: *flink
    command: [taskmanager]

  # A worker's host name is part of its name in Kafka's groups, so it must outlast the container.
  worker-1:
    <<: *headroom
    hostname: worker-1
    command: [run, /etc/headroom/containers.yaml, --role, worker]
    volumes: ["./examples:/etc/headroom:ro", "worker-1:/var/lib/headroom"]

  worker-2:
    <<: *headroom
    hostname: worker-2
    command: [run, /etc/headroom/containers.yaml, --role, worker]
    volumes: ["./examples:/etc/headroom:ro", "worker-2:/var/lib/headroom"]

  feeds:
    <<: *headroom
    command: [run, /etc/headroom/containers.yaml, --role, "clock,feeds"]
    volumes: ["./examples:/etc/headroom:ro", "feeds:/var/lib/headroom"]

  desk:
    <<: *headroom
    hostname: desk
    command: [run, /etc/headroom/containers.yaml, --role, desk]
    volumes: ["./examples:/etc/headroom:ro", "desk:/var/lib/headroom"]
    ports: ["127.0.0.1:8080:8080"]
    environment:
      HEADROOM_OPERATOR_TOKEN: "${HEADROOM_OPERATOR_TOKEN:?set it to 16 or more characters}"

volumes:
  kafka:
  flink:
  worker-1:
  worker-2:
  feeds:
  desk:
