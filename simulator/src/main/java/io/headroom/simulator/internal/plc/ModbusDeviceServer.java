package io.headroom.simulator.internal.plc;

import com.digitalpetri.modbus.ExceptionCode;
import com.digitalpetri.modbus.FunctionCode;
import com.digitalpetri.modbus.exceptions.ModbusResponseException;
import com.digitalpetri.modbus.pdu.ReadHoldingRegistersRequest;
import com.digitalpetri.modbus.pdu.ReadHoldingRegistersResponse;
import com.digitalpetri.modbus.pdu.WriteMultipleRegistersRequest;
import com.digitalpetri.modbus.pdu.WriteMultipleRegistersResponse;
import com.digitalpetri.modbus.pdu.WriteSingleRegisterRequest;
import com.digitalpetri.modbus.pdu.WriteSingleRegisterResponse;
import com.digitalpetri.modbus.server.ModbusRequestContext;
import com.digitalpetri.modbus.server.ModbusServices;
import com.digitalpetri.modbus.server.ModbusTcpServer;
import com.digitalpetri.modbus.tcp.server.NettyTcpServerTransport;
import io.headroom.domain.internal.BadInputException;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.nio.NioEventLoopGroup;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;

/** A Modbus TCP server on loopback, with one unit for each simulated device. Units are numbered from 1. */
public final class ModbusDeviceServer implements AutoCloseable {
    public static final int MAX_UNITS = 247;

    /** Addresses below this can be read. Those without a data point read zero. */
    private static final int REGISTER_COUNT = 128;

    private final List<SimulatedDevice> devices;
    private final ModbusTcpServer server;
    private final EventLoopGroup eventLoop = new NioEventLoopGroup(1);

    public ModbusDeviceServer(int port, List<? extends SimulatedDevice> devices) {
        if (devices.size() > MAX_UNITS) {
            throw new BadInputException("Modbus has " + MAX_UNITS + " units on a port, too few for " + devices.size()
                    + " assets and pools");
        }
        this.devices = List.copyOf(devices);
        server = ModbusTcpServer.create(
                NettyTcpServerTransport.create(config -> config.setBindAddress("127.0.0.1")
                        .setPort(port)
                        .setEventLoopGroup(eventLoop)
                        .setExecutor(eventLoop)),
                new Services());
        try {
            server.start();
        } catch (ExecutionException | InterruptedException e) {
            close();
            throw new IllegalStateException("the Modbus server did not start on port " + port + ": " + e, e);
        }
    }

    /** Stops the server and cuts every connection. */
    @Override
    public void close() {
        eventLoop.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly();
    }

    private static ByteBuffer registerImage(SimulatedDevice device) {
        ByteBuffer image = ByteBuffer.allocate(2 * REGISTER_COUNT);
        Map<String, Double> values = device.read();
        for (DataPoint point : device.points()) {
            double raw = values.getOrDefault(point.name(), Double.NaN) / point.scale();
            switch (point.type()) {
                case INT16 ->
                    image.putShort(2 * point.address(), (short)
                            (Math.abs(raw) <= Short.MAX_VALUE ? Math.round(raw) : DataPoint.INVALID));
                case UINT32 -> image.putInt(2 * point.address(), (int) Math.round(raw));
                case FLOAT32 -> image.putFloat(2 * point.address(), (float) raw);
            }
        }
        return image;
    }

    private final class Services implements ModbusServices {
        @Override
        public ReadHoldingRegistersResponse readHoldingRegisters(
                ModbusRequestContext context, int unit, ReadHoldingRegistersRequest request)
                throws ModbusResponseException {
            SimulatedDevice device = device(unit, FunctionCode.READ_HOLDING_REGISTERS);
            if (request.address() + request.quantity() > REGISTER_COUNT) {
                throw new ModbusResponseException(
                        FunctionCode.READ_HOLDING_REGISTERS, ExceptionCode.ILLEGAL_DATA_ADDRESS);
            }
            return new ReadHoldingRegistersResponse(Arrays.copyOfRange(
                    registerImage(device).array(),
                    2 * request.address(),
                    2 * (request.address() + request.quantity())));
        }

        @Override
        public WriteSingleRegisterResponse writeSingleRegister(
                ModbusRequestContext context, int unit, WriteSingleRegisterRequest request)
                throws ModbusResponseException {
            write(
                    unit,
                    request.address(),
                    ByteBuffer.allocate(2).putShort(0, (short) request.value()),
                    FunctionCode.WRITE_SINGLE_REGISTER);
            return new WriteSingleRegisterResponse(request.address(), request.value());
        }

        @Override
        public WriteMultipleRegistersResponse writeMultipleRegisters(
                ModbusRequestContext context, int unit, WriteMultipleRegistersRequest request)
                throws ModbusResponseException {
            write(unit, request.address(), ByteBuffer.wrap(request.values()), FunctionCode.WRITE_MULTIPLE_REGISTERS);
            return new WriteMultipleRegistersResponse(request.address(), request.quantity());
        }

        /** Refuses the whole request unless it covers only complete, writable data points. */
        private void write(int unit, int address, ByteBuffer words, FunctionCode function)
                throws ModbusResponseException {
            SimulatedDevice device = device(unit, function);
            Map<String, Double> values = new HashMap<>();
            while (words.hasRemaining()) {
                DataPoint point = device.points().stream()
                        .filter(each -> each.isWritable()
                                && each.address() == address + words.position() / 2
                                && 2 * each.words() <= words.remaining())
                        .findFirst()
                        .orElseThrow(() -> new ModbusResponseException(function, ExceptionCode.ILLEGAL_DATA_ADDRESS));
                values.put(
                        point.name(),
                        point.type() == DataPoint.DataType.FLOAT32
                                ? (double) words.getFloat()
                                : (double) words.getShort());
            }
            device.write(values);
        }

        private SimulatedDevice device(int unit, FunctionCode function) throws ModbusResponseException {
            if (unit < 1 || unit > devices.size()) {
                throw new ModbusResponseException(function, ExceptionCode.GATEWAY_TARGET_DEVICE_FAILED_TO_RESPONSE);
            }
            return devices.get(unit - 1);
        }
    }
}
