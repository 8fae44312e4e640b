export const ACCOUNT = '000000000000';
export const REGION = 'us-east-1';

const PSEUDO_PARAMETERS = {
  'AWS::Partition': 'aws',
  'AWS::Region': REGION,
  'AWS::AccountId': ACCOUNT,
  'AWS::StackId': 'arn:stack/Test/unique',
};
const arnOf = (service, name) => `arn:aws:${service}:${REGION}:${ACCOUNT}:${name}`;

/** The template's resources with every reference replaced, as CloudFormation would, each named by its logical id. */
export function resolveResources({ Resources }, endpoint) {
  function attributes(id) {
    switch (Resources[id].Type) {
      case 'AWS::S3::Bucket':
        return { Ref: id.toLowerCase(), Arn: `arn:aws:s3:::${id.toLowerCase()}` };
      case 'AWS::SQS::Queue':
        return { Ref: `${endpoint}/${ACCOUNT}/${id}`, Arn: arnOf('sqs', id) };
      case 'AWS::SNS::Topic':
        return { Ref: arnOf('sns', id), Arn: arnOf('sns', id) };
      case 'AWS::StepFunctions::StateMachine':
        return { Ref: arnOf('states', `stateMachine:${id}`), Arn: arnOf('states', `stateMachine:${id}`) };
      case 'AWS::Lambda::Function':
        return { Ref: id, Arn: arnOf('lambda', `function:${id}`) };
      case 'AWS::IAM::Role':
        return { Ref: id, Arn: `arn:aws:iam::${ACCOUNT}:role/${id}` };
      case 'AWS::KMS::Key':
        return { Ref: id, Arn: arnOf('kms', `key/${id}`) };
      case 'AWS::Logs::LogGroup':
        return { Ref: id, Arn: arnOf('logs', `log-group:${id}:*`) };
      default:
        return { Ref: id, Arn: id };
    }
  }

  function resolve(value) {
    if (Array.isArray(value)) return value.map(resolve);
    if (typeof value !== 'object' || value === null) return value;
    if (value.Ref) return PSEUDO_PARAMETERS[value.Ref] ?? attributes(value.Ref).Ref;
    if (value['Fn::GetAtt']) return attributes(value['Fn::GetAtt'][0])[value['Fn::GetAtt'][1]];
    if (value['Fn::Split']) return resolve(value['Fn::Split'][1]).split(value['Fn::Split'][0]);
    if (value['Fn::Select']) return resolve(value['Fn::Select'][1])[value['Fn::Select'][0]];
    if (value['Fn::Join']) return resolve(value['Fn::Join'][1]).join(value['Fn::Join'][0]);
    return Object.fromEntries(Object.entries(value).map(([name, inner]) => [name, resolve(inner)]));
  }

  return Object.entries(Resources).map(([id, { Type, Properties }]) => ({
    id,
    type: Type,
    ...attributes(id),
    ...resolve(Properties),
  }));
}
