import { restoreWork } from "./history";
import { keepShown } from "./plan";
import { type Platform, setPlatform } from "./platform";
import { keepReading } from "./reading";
import { view } from "./view";
import { work } from "./work";

export function start(platform: Platform): void {
  setPlatform(platform);
  restoreWork();
  view.value = work.value.plan ? "layouts" : "list";
  keepReading();
  keepShown();
}
