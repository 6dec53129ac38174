# Misbehaves in the way that its name says, while making a change.
Puppet::Type.newtype(:trouble) do
  newparam(:name)
  newproperty(:done) do
    defaultto 'yes'
    define_method(:retrieve) { 'no' }
    define_method(:sync) do
      case resource[:name]
      when 'prints' then $stdout.puts('{"events":[]}', "\xff")
      when 'crashes' then $stderr.puts('last words').then { Process.kill('KILL', Process.pid) }
      when 'exits' then exit(0)
      when 'hangs' then Puppet::Util::Execution.execute('/bin/sleep 987')
      when 'babbles' then IO.new(3, autoclose: false).syswrite("not JSON\n").then { sleep }
      when 'adds a user' then Puppet::Util::Execution.execute('/usr/sbin/useradd newcomer')
      end
    end
  end
end
