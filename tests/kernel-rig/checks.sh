# shellcheck shell=dash disable=SC2016,SC2317
# Runs inside the guest. The arguments name the sections to run; README.md lists the helpers.

address=00:16:53:00:00:01
serial=usb:001653000001
echo 'drive 100' >short.txt
printf 'drive 400\ndrive 400\ndrive 400\n' >long.txt

listed() { nxtpath devices | grep -q "$1"; }
unlisted() { ! listed "$1"; }
plug() { await unlisted $serial && rig plug && await listed $serial && udevadm settle; }
unplug() { rig unplug && await unlisted $serial; }
brick_in_sysfs() { dirname "$(grep -l 001653 /sys/bus/usb/devices/*/serial)"; }

# when PATTERN ACTION COMMAND...: once the command has printed the pattern, does the action, in
# which $pid is the command's process.
when() {
    local pattern="$1" action="$2" pid status
    shift 2
    : >when.log
    "$@" >>when.log 2>&1 &
    pid=$!
    until grep -q "$pattern" when.log || ! kill -0 $pid 2>/dev/null; do sleep 0.1; done
    eval "$action"
    wait $pid
    status=$?
    cat when.log
    return $status
}

usb() {
    rm /lib/udev/rules.d/*t2n.rules && udevadm control --reload
    rig brick --start 400,400,0
    check 'usb: no brick' 3 'no brick was found' nxtpath stop
    rig plug-spare 03eb 6124 0
    await listed 'boot loader'
    check 'usb: a boot loader' 3 'waiting for firmware' nxtpath doctor
    rig unplug-spare
    plug
    check 'usb: devices' 0 "^$serial +usb" as stranger nxtpath devices
    check 'usb: doctor' 0 "address $address" nxtpath doctor
    check 'usb: the living room' 0 arrived nxtpath drive living-room --start
    check 'usb: t2n sees the files' 0 'nxtpath.rxe' t2n -ls
    check 'usb: a file is deleted' 0 'deleted nxtpath.nxr' nxtpath files --delete nxtpath.nxr
    check 'usb: the robot is at the window' 0 '' rig ends-at 3900 2600 15

    rig brick
    plug
    check 'usb: forbidden' 3 'ATTR.idVendor' as member nxtpath stop
    mkdir -p /etc/udev/rules.d
    as member nxtpath stop 2>&1 | grep SUBSYSTEM >/etc/udev/rules.d/60-nxt.rules
    udevadm control --reload
    unplug && plug
    check 'usb: allowed by the printed rule' 0 braked as member nxtpath stop
    check 'usb: still forbidden outside plugdev' 3 'permission denied' as stranger nxtpath stop

    rig lose 1
    check 'usb: a lost first packet' 0 braked as member nxtpath stop
    rig wedge
    check 'usb: deaf until it is reset' 0 braked as member nxtpath stop
    check 'usb: by its name' 0 braked nxtpath stop --port nxt
    check 'usb: by another name' 3 'no port or brick named' nxtpath stop --port Bob

    # With no such group, the first line still marks the brick for whoever sits at the computer.
    sed -i s/plugdev/absent/ /etc/udev/rules.d/60-nxt.rules && udevadm control --reload
    unplug && plug
    check 'usb: the rule works with no plugdev' 0 uaccess udevadm info "$(brick_in_sysfs)"
    sed -i s/absent/plugdev/ /etc/udev/rules.d/60-nxt.rules && udevadm control --reload
    unplug && plug

    rig unplug-after 60
    check 'usb: unplugged in mid-upload' 3 'not started' nxtpath run short.txt --start
    plug
    check 'usb: upload only' 0 'orange button' as member nxtpath run short.txt
    check 'usb: stop' 0 'stopped nxtpath.rxe' as member nxtpath stop --port usb
    check 'usb: replugged in mid-run' 0 'reconnecting.*arrived' \
        when 2/3 'unplug && plug' nxtpath run long.txt --start
    check 'usb: unplugged in mid-run' 3 'may still be moving' \
        when 2/3 unplug nxtpath run long.txt --start --reconnect 5
    check 'usb: the robot drove both routes' 0 '' rig ends-at 2400 0 15

    rig brick
    plug
    check 'usb: busy, then Ctrl-C' 3 'in use.*was stopped' \
        when 1/3 'nxtpath stop; kill -INT $pid' nxtpath run long.txt --start
    check 'usb: stop after a killed run' 137 'stopped nxtpath.rxe' \
        when 1/3 'kill -KILL $pid; sleep 0.3; nxtpath stop' nxtpath run long.txt --start
    echo 0 >"$(brick_in_sysfs)/bConfigurationValue"
    check 'usb: not yet configured' 0 braked nxtpath stop
    rig plug-spare 0694 0002 0016530000FF
    await listed 0016530000FF
    check 'usb: two bricks' 3 'several bricks' nxtpath stop
    check 'usb: one of two' 0 braked nxtpath stop --port $serial
    check 'usb: a silent brick' 3 'did not answer' nxtpath stop --port usb:0016530000FF
    rig unplug-spare
    rig unplug
}

pair() {
    [ -e paired ] && return
    : >pair.log
    # shellcheck disable=SC2094
    {
        await grep 'Agent registered' pair.log && echo 'scan on'
        await grep "Device $address" pair.log && echo "pair $address"
        await grep 'PIN code' pair.log && echo 1234
        await grep 'Pairing successful' pair.log && touch paired
    } | bluetoothctl >>pair.log
    await idle
}
idle() { ! hcitool con | grep -q ACL; }

# What must work by both ways of reaching a paired brick.
over_radio() {
    local port="$1"
    rig brick --start 400,400,0
    check "$port: doctor" 0 "address $address" as member nxtpath doctor --port "$port"
    check "$port: the living room" 0 arrived as member nxtpath drive living-room --port "$port"
    check "$port: the robot is at the window" 0 '' rig ends-at 3900 2600 15

    rig brick
    check "$port: hung up in mid-upload" 0 arrived \
        when installing 'sleep 1; rig cut' nxtpath run short.txt --port "$port"
    check "$port: hung up in mid-run" 0 'reconnecting.*arrived' \
        when 2/3 'rig cut' nxtpath run long.txt --port "$port"
    check "$port: out of range for 6 s" 0 'reconnecting.*arrived' \
        when 2/3 'rig far; sleep 6; rig near' nxtpath run long.txt --port "$port"
    check "$port: out of range for good" 3 'may still be moving' \
        when 2/3 'rig far' nxtpath run long.txt --port "$port" --reconnect 5
    await idle
    check "$port: switched off" 3 'brick is on' nxtpath stop --port "$port"
    rig near
    check "$port: busy, then Ctrl-C" 3 'in use.*was stopped' \
        when 1/3 'nxtpath stop --port $port; kill -INT $pid' nxtpath run long.txt --port "$port"
    check "$port: five commands in a row" 0 '' \
        sh -c "for _ in 1 2 3 4 5; do nxtpath stop --port $port || exit; done"
    await idle
}

address() {
    rig brick
    check 'address: no adapter' 3 'has Bluetooth' nxtpath stop --port $address
    start_bluetooth
    check 'address: not paired' 3 'pair with it first' nxtpath stop --port $address
    pair
    check 'address: devices' 0 "^$address +bluetooth +NXT" as stranger nxtpath devices
    check 'address: the only brick' 0 braked as stranger nxtpath stop
    over_radio $address
}

tty() {
    rig brick
    start_bluetooth
    pair
    rfcomm bind 0 $address
    udevadm settle
    check 'tty: devices' 0 '^/dev/rfcomm0 +bluetooth' nxtpath devices
    check 'tty: forbidden' 3 dialout as stranger nxtpath stop --port /dev/rfcomm0
    over_radio /dev/rfcomm0
    rfcomm release 0
}

both() {
    rm -f /lib/udev/rules.d/*t2n.rules && udevadm control --reload
    rig brick
    start_bluetooth
    pair
    plug
    check 'both: USB first' 0 "$serial opens" nxtpath doctor
    check 'both: USB is forbidden, and the cable is still in' 0 "using $address.*orange button" \
        as stranger nxtpath run short.txt
    unplug
    await idle
    check 'both: by its name' 0 'stopped nxtpath.rxe' as stranger nxtpath stop --port NXT
}

[ $# -gt 0 ] || set -- usb address tty both
for section; do "$section" || exit; done
