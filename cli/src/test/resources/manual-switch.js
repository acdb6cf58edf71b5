// Reads a simulated station's level with node-opcua, and puts its switch on manual.
const [modules, url, asset] = process.argv.slice(2);
const {OPCUAClient, AttributeIds, DataType} = require(require('path').resolve(modules, 'node-opcua-client'));

OPCUAClient.create({endpointMustExist: false, connectionStrategy: {maxRetry: 0}}).withSessionAsync(url, async session => {
  const index = (await session.readNamespaceArray()).indexOf('urn:headroom:simulator:plants');
  const node = point => ({nodeId: `ns=${index};s=${asset}.${point}`, attributeId: AttributeIds.Value});
  const level = await session.read(node('level_m'));
  console.log('level', level.value.value.toFixed(3), level.statusCode.name);
  console.log('write', (await session.write({...node('manual'), value: {value: {dataType: DataType.Int16, value: 1}}})).name);
});
