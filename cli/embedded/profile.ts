import { devNull } from 'node:os';

/** For a process that talks only to the embedded stack. */
export function ignoreAwsProfile(): void {
  // Even with credentials given, the SDK opens the user's files in search of other options.
  process.env.AWS_CONFIG_FILE = devNull;
  process.env.AWS_SHARED_CREDENTIALS_FILE = devNull;
  // Its notice about Node versions is for those who chose the SDK, which the user has not.
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED = 'true';
}
