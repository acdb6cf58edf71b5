<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.headroom</groupId>
    <artifactId>headroom</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>headroom-dist</artifactId>
  <description>The archive, and the tests of the chart, the alert rules and the Compose file.</description>

  <properties>
    <maven.install.skip>true</maven.install.skip>
    <maven.deploy.skip>true</maven.deploy.skip>
    <home>${project.basedir}/..</home>
    <top>headroom-${project.version}</top>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.headroom</groupId>
      <artifactId>headroom-cli</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <!-- Listed only so that Maven builds the job's jar before the archive. -->
      <groupId>io.headroom</groupId>
      <artifactId>headroom-flink-job</artifactId>
      <version>${project.version}</version>
      <type>pom</type>
      <scope>test</scope>
    </dependency>
    <dependency>
      <!-- Listed only so that Maven builds the example's jar before the test that loads it. -->
      <groupId>io.headroom</groupId>
      <artifactId>headroom-example-ice-bank</artifactId>
      <version>${project.version}</version>
      <type>pom</type>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <executions>
          <execution>
            <id>default-jar</id>
            <phase>none</phase>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-antrun-plugin</artifactId>
        <version>3.1.0</version>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target>
                <!-- Uses the class path of cli, because this module's test libraries would change some versions. -->
                <loadfile property="libraries" srcFile="${home}/cli/target/classpath.txt" encoding="UTF-8"/>
                <path id="jars" path="${home}/cli/target/headroom-cli-${project.version}.jar:${libraries}"/>
                <pathconvert property="order" refid="jars" pathsep="${line.separator}">
                  <flattenmapper/>
                </pathconvert>
                <delete dir="${project.build.directory}/lib"/>
                <copy todir="${project.build.directory}/lib" flatten="true">
                  <path refid="jars"/>
                </copy>
                <echo file="${project.build.directory}/lib/classpath.txt" message="${order}"/>
                <tar destfile="${project.build.directory}/${top}.tar.gz" compression="gzip" longfile="posix">
                  <tarfileset file="${home}/headroom" prefix="${top}" filemode="755"/>
                  <tarfileset dir="${home}" prefix="${top}" includes="README.md CONTRIBUTING.md docs/** examples/** fleets/** helm/**"
                              excludes="**/headroom-data/** **/secrets/** **/target/** **/pom.xml"/>
                  <tarfileset dir="${project.build.directory}/lib" prefix="${top}/lib"/>
                  <tarfileset file="${home}/flink-job/target/headroom-job.jar" prefix="${top}/flink"/>
                </tar>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>tests</id>
      <activation>
        <property>
          <name>maven.test.skip</name>
          <value>!true</value>
        </property>
      </activation>
      <dependencies>
        <dependency>
          <groupId>com.marcnuri.helm-java</groupId>
          <artifactId>helm-java</artifactId>
          <version>0.0.21</version>
          <scope>test</scope>
        </dependency>
        <dependency>
          <!-- Brings fabric8's Kubernetes models with it. Later releases do not run on Java 17. -->
          <groupId>io.strimzi</groupId>
          <artifactId>api</artifactId>
          <version>0.51.0</version>
          <scope>test</scope>
        </dependency>
      </dependencies>
    </profile>
    <profile>
      <id>coverage</id>
      <!-- JaCoCo reports on direct dependencies only, and not on those of the test scope. -->
      <dependencies>
        <dependency>
          <groupId>io.headroom</groupId>
          <artifactId>headroom-cli</artifactId>
          <scope>provided</scope>
        </dependency>
        <dependency>
          <groupId>io.headroom</groupId>
          <artifactId>headroom-schemas</artifactId>
          <scope>provided</scope>
        </dependency>
        <dependency>
          <groupId>io.headroom</groupId>
          <artifactId>headroom-domain</artifactId>
          <scope>provided</scope>
        </dependency>
        <dependency>
          <groupId>io.headroom</groupId>
          <artifactId>headroom-engine</artifactId>
          <scope>provided</scope>
        </dependency>
        <dependency>
          <groupId>io.headroom</groupId>
          <artifactId>headroom-connectors-settings</artifactId>
          <scope>provided</scope>
        </dependency>
        <dependency>
          <groupId>io.headroom</groupId>
          <artifactId>headroom-connectors-data</artifactId>
          <scope>provided</scope>
        </dependency>
        <dependency>
          <groupId>io.headroom</groupId>
          <artifactId>headroom-connectors-scada</artifactId>
          <scope>provided</scope>
        </dependency>
        <dependency>
          <groupId>io.headroom</groupId>
          <artifactId>headroom-simulator</artifactId>
          <scope>provided</scope>
        </dependency>
        <dependency>
          <groupId>io.headroom</groupId>
          <artifactId>headroom-stream-jobs</artifactId>
          <scope>provided</scope>
        </dependency>
        <dependency>
          <groupId>io.headroom</groupId>
          <artifactId>headroom-optimizer-worker</artifactId>
          <scope>provided</scope>
        </dependency>
        <dependency>
          <groupId>io.headroom</groupId>
          <artifactId>headroom-backtest</artifactId>
          <scope>provided</scope>
        </dependency>
        <dependency>
          <groupId>io.headroom</groupId>
          <artifactId>headroom-desk</artifactId>
          <scope>provided</scope>
        </dependency>
        <dependency>
          <groupId>io.headroom</groupId>
          <artifactId>headroom-flink-job</artifactId>
          <scope>provided</scope>
        </dependency>
      </dependencies>
      <build>
        <plugins>
          <plugin>
            <groupId>org.jacoco</groupId>
            <artifactId>jacoco-maven-plugin</artifactId>
            <executions>
              <execution>
                <id>report</id>
                <phase>verify</phase>
                <goals>
                  <goal>report-aggregate</goal>
                </goals>
                <configuration>
                  <title>Headroom</title>
                  <includeCurrentProject>true</includeCurrentProject>
                  <outputDirectory>${home}/target/coverage</outputDirectory>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
