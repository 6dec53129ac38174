# Applies single resources through Puppet's library. The agent keeps the graph, and decides what runs when.
# Requests and replies are lines of JSON on descriptor 3, so that nothing which a module prints can pass for one.
require 'json'
require_relative 'library'

CHANNEL = IO.new(3, 'r+:UTF-8').tap { |io| io.sync = io.close_on_exec = true }
ERRORS = [StandardError, ScriptError].freeze
PREPARING = %w[settings compile start functions load].freeze

def say(message)
  CHANNEL.puts(JSON.generate(message, max_nesting: false))
rescue JSON::GeneratorError
  say(error: 'its answer cannot be written as JSON', logs: [])
end

def hear
  line = CHANNEL.gets
  return unless line

  # Numbers that JavaScript cannot hold come wrapped, and each byte that is not UTF-8 as a lone surrogate.
  line = line.gsub(/\{"\\u0000number":"([-+.\deE]+)"\}/, '\1')
  line = line.b.gsub(/\\(?:\\|udc([89a-f]\h))/n) { |escape| $1 ? $1.hex.chr : escape }
  JSON.parse(line.force_encoding('UTF-8'), max_nesting: false)
end

def text(value)
  value.to_s.dup.force_encoding('UTF-8').scrub
end

class Bridge
  def initialize
    @logs = []
    @resources = [] # By id. A declared resource's id is its place in the agent's catalog.
    @ids = {}.compare_by_identity
    @stand_ins = {}.compare_by_identity
    @untold = {}.compare_by_identity # Of each stand-in, the parameters that it lacks.
    @makers = {}.compare_by_identity # Of each generated resource.
    @assignments = []
    @incomplete = [] # Types of which some resource is not here as it was declared.
    @prefetch_errors = {}
    @providers_used = []
  end

  def answer(request)
    PuppetLibrary.is_preparing = PREPARING.include?(request['call'])
    reply = attempt do
      Puppet[:noop] = request['noop'] if request.key?('noop')
      public_send("on_#{request['call']}", request)
    end
    reply.merge(stopping: @transaction&.stop_processing?, logs: @logs.shift(@logs.size).map { |log| { level: log.level, message: text(log.message) } })
  end

  # Adds the requests of manifest.rb.
  def on_extend(request)
    load(request['script'])
    {}
  end

  def configure(request)
    PuppetLibrary.check
    settings = request['settings'] || ['--default_file_terminus=file_server']
    Puppet.initialize_settings(['--no-manage_internal_file_permissions', *settings])
    Puppet.settings.preferred_run_mode = 'agent'
    Puppet::Util::Log.newdestination(Puppet::Test::LogCollector.new(@logs))
    is_synced = request['settings'] || File.directory?("#{Puppet[:libdir]}/puppet")
    modulepath = request['modulepath'].empty? && !is_synced ? Puppet[:basemodulepath].split(':') : request['modulepath']
    @environment = Puppet::Node::Environment.create(request['environment'] || :production, modulepath)
    modules = @environment.modules.map(&:path)
    $LOAD_PATH.unshift(*modules.map { |path| "#{path}/lib" }, Puppet[:libdir])
    Puppet.push_context(current_environment: @environment, rich_data: true,
                        environments: Puppet::Environments::Static.new(@environment))
    Facter.reset
    Facter.search(*$LOAD_PATH.map { |path| "#{path}/facter" }.select { |path| File.directory?(path) })
    Facter.search_external([Puppet[:pluginfactdest], *modules.map { |path| "#{path}/facts.d" }])
    Puppet.initialize_facts
  end

  def on_start(request)
    configure(request) unless @environment # A compile has chosen one.
    @compiler = Puppet::Parser::ScriptCompiler.new(@environment, request['node'], true)
    Puppet.push_context(loaders: @compiler.loaders, global_scope: @compiler.topscope)
    @catalog = Puppet::Resource::Catalog.new(request['node'], @environment)
    @sent_facts = request['facts']
    install_hooks(self, @compiler.topscope)
    {}
  end

  def on_functions(request)
    loader = @compiler.loaders.private_environment_loader
    { unknown: request['names'].reject { |name| loader.load(:function, name) || Puppet::Parser::Functions.function(name) },
      preprocess: !Puppet.settings.include?(:preprocess_deferred) || Puppet[:preprocess_deferred],
      early: request['types'].to_h { |name| [name, needed_early(Puppet::Type.type(name.downcase))] } }
  end

  def on_resolve(request)
    { value: encode(resolve(Puppet::Pops::Serialization::FromDataConverter.convert(request['value']))) }
  end

  # Fills in what its functions have given in a resource's turn.
  def on_supply(request)
    resource = @resources.fetch(request['id'])
    request['parameters'].each do |name, encoded|
      value = resolve(Puppet::Pops::Serialization::FromDataConverter.convert(encoded))
      value = value.unwrap if value.is_a?(Puppet::Pops::Types::PSensitiveType::Sensitive)
      # The Resource API wants its secrets wrapped.
      wanted = resource_api(resource.class)&.attributes&.dig(name.to_sym, :type)
      value = Puppet::Pops::Types::PSensitiveType::Sensitive.new(value) if request['sensitive'].include?(name) && wanted.to_s.include?('Sensitive')
      next resource[name] = value unless value.nil?

      resource.delete(name)
      resource.set_default(name.to_sym)
    end
    resource.send(:set_sensitive_parameters, request['sensitive'].map(&:to_sym))
    resource.validate_resource
    { secrets: secrets_of(resource) }
  end

  # The agent's own resources are here too, never to be applied, so that relations, purges and prefetch see them.
  def on_load(request)
    delegated, others = request['resources'].partition { |data| data['delegated'] }
    @resources = Array.new(request['count'])
    added = delegated.map { |data| attempt { add_delegated(data) }.merge(id: data['id']) }
    others.each { |data| add_stand_in(data) }
    @catalog.make_default_resources
    @transaction = Puppet::Transaction.new(@catalog, nil, Puppet::Graph::SequentialPrioritizer.new)
    sound, refused = added.partition { |each| !each[:error] && !each[:unknown] }
    # As in Puppet, all that is generated is in the catalog before any provider prefetches.
    made = sound.map { |each| attempt { { group: group_of(@resources[each[:id]].tap(&:finish), request['generate']) } } }
    described = sound.zip(made).map do |each, generation|
      resource = @resources[each[:id]]
      attempt do
        resource.pre_run_check if request['generate']
        { name: text(resource.name), failure: generation[:error], members: describe(generation[:group] || [resource]) }
      end.merge(each)
    end
    { resources: refused + described, assignments: @assignments.slice!(0..-1) }
  end

  def on_apply(request)
    resource = @resources.fetch(request['id'])
    return { unsuitable: why_unsuitable(resource) } unless resource.suitable?

    reread_augeas(resource.provider.class)
    prefetch(resource)
    more = resource.respond_to?(:eval_generate) ? describe(adopt(resource.eval_generate, resource)) : []
    @may_change = false
    status = evaluating { @transaction.resource_harness.evaluate(resource) }
    @logs.reject! { |log| status.events.any? { |event| log.message.include?(event.message.to_s) } }
    has_changed = status.events.any? { |event| event.status == 'success' }
    is_fresh = status.events.any?(&:invalidate_refreshes)
    events = status.events.map { |event| describe_event(resource, event) }
    if has_changed && !status.failed? && !is_fresh && resource.self_refresh? && !resource.deleting?
      events += [attempt { resource.refresh.then { nil } }&.merge(what: 'refresh')].compact
    end
    { events: events, fresh: is_fresh, more: more, assignments: @assignments.slice!(0..-1) }
  end

  # Neither on_refresh nor on_finish heeds noop, so the agent never asks for them in a dry run.
  def on_refresh(request)
    evaluating { @resources.fetch(request['id']).refresh }
    {}
  end

  def on_finish(_request)
    errors = @providers_used.map { |provider| attempt { provider.post_resource_eval.then { {} } }[:error] }.compact
    errors.empty? ? {} : { error: "a provider failed at the end of the run: #{errors.join('; ')}" }
  end

  # Before a resource's first change, the agent records the refreshes that it will cause.
  def ask_leave
    return if @may_change

    say(changing: true)
    @may_change = (hear || {})['call'] == 'proceed' || exit!(1)
  end

  # A type may fill in a parameter of another resource, as datacat does for a file.
  def note_assignment(resource, name, value)
    @assignments << { id: @ids[resource], name: name, value: encode(value) } if @stand_ins[resource]
  end

  # A type may look at another resource, as transition does. What a stand-in lacks would make the answer a false one.
  def require_told(resource, name = nil)
    untold = @untold[resource] if @is_evaluating
    lacking = name ? untold&.find { |each| each == name.to_s } : untold&.first
    return unless lacking

    raise Puppet::Error, "it looks at #{resource.ref}, which the agent applies, and whose '#{lacking}' Ruby does not have"
  end

  def facts
    return JSON.parse(@sent_facts, max_nesting: false) if @sent_facts

    Puppet::Node::Facts.new(@catalog.name, Facter.to_hash).tap(&:add_local_facts).tap(&:sanitize).values
  end

  private

  def attempt
    yield
  rescue *ERRORS => e
    { error: text(e.message) }
  end

  def evaluating
    @is_evaluating = true
    yield
  ensure
    @is_evaluating = false
  end

  # What a type generates is worked out before the run, and may be made of any of its parameters.
  def needed_early(type)
    return [] unless type
    return type.method_defined?(:generate) ? type.allattrs : type.key_attributes unless (api = resource_api(type))
    return type.allattrs if api.feature?('canonicalize') || api.feature?('custom_generate')

    required = api.attributes.select { |_, each| each[:behaviour] == :parameter && !each[:type].to_s.start_with?('Optional') }
    type.key_attributes + required.keys
  end

  def resource_api(type)
    type.type_definition if type.respond_to?(:type_definition)
  end

  def install_hooks(bridge, top)
    Puppet::Transaction::ResourceHarness.prepend(Module.new do
      define_method(:sync) { |*args| bridge.ask_leave.then { super(*args) } }
    end)
    Puppet::Type.prepend(Module.new do
      define_method(:[]=) { |name, value| super(name, value).tap { bridge.note_assignment(self, name, value) } }
    end)
    # Gathering all facts takes seconds, so it waits until a function asks for them.
    Puppet::Parser::Scope.prepend(Module.new do
      define_method(:lookupvar) do |name, *args|
        top.set_facts(bridge.facts) if name =~ /\A(::)?facts\z/ && !top.bound?('facts')
        super(name, *args)
      end
    end)
  end

  def resolve(value)
    Puppet::Pops::Evaluator::DeferredResolver.resolve(value, @compiler)
  end

  # Text that is not UTF-8 crosses as Binary, and a number that JavaScript would respell as text.
  def encode(value)
    return { __ptype: 'Sensitive', __pvalue: encode(value.unwrap) } if value.is_a?(Puppet::Pops::Types::PSensitiveType::Sensitive)

    value = value.to_s if value.is_a?(Numeric) && value.to_s.match?(/\.0\z|\d{16}/)
    value = value.b if value.is_a?(String) && !value.valid_encoding?
    Puppet::Pops::Serialization::ToDataConverter.convert(value, rich_data: true, local_reference: false, symbol_as_string: true)
  end

  def add(data, id = data['id'])
    declared = Puppet::Resource.from_data_hash(data.merge('kind' => 'compilable_type'))
    declared.parameters.each { |name, value| declared[name] = resolve(value) }
    # The Resource API takes no placeholder, and can do without.
    placeholders = data['delegated'] && !resource_api(declared.resource_type) ? data['withheld'] : []
    placeholders.each { |name| declared[name] = awaited("#{declared.ref}'s '#{name}'") }
    declared.catalog = @catalog
    resource = declared.copy_as_resource.tap { |copy| copy.catalog = @catalog }.to_ral
    @catalog.add_resource(resource)
    @resources[id] ||= resource
    @ids[resource] = id
    resource
  end

  # Puppet neither validates nor converts such a value.
  def awaited(subject)
    Puppet::Pops::Evaluator::DeferredValue.new(proc { raise Puppet::Error, "#{subject} is not known before that resource's turn" })
  end

  def add_delegated(data)
    return { unknown: true } unless Puppet::Type.type(data['type'].downcase)

    { secrets: secrets_of(add_with_numbers(data)) }
  end

  def secrets_of(resource)
    values = resource.parameters.values.select(&:sensitive).flat_map { |each| Array(each.value) }
    values.map { |each| text(each.respond_to?(:unwrap) ? each.unwrap : each) }
  end

  # A written catalog's numbers are text. One that the type's error names is tried as a number.
  def add_with_numbers(data)
    add(data)
  rescue *ERRORS => e
    numbers = data['parameters'].select { |_, value| value.is_a?(String) && value.match?(/\A-?(0|[1-9]\d*)(\.\d+)?\z/) }
    name, value = numbers.find { |key, _| e.message.match?(/(Parameter |\.)#{Regexp.escape(key)}\b/) } || raise
    add_with_numbers(data.merge('parameters' => data['parameters'].merge(name => JSON.parse(value))))
  end

  def add_stand_in(data)
    logged = @logs.size
    type = Puppet::Type.type(data['type'].downcase)
    keys = type ? [:name, *type.key_attributes].map(&:to_s) : []
    forms = type ? [data, data.merge('parameters' => data['parameters'].slice(*keys))] : []
    is_added = forms.any? do |form|
      untold = data['withheld'] + data['parameters'].keys - form['parameters'].keys
      !attempt { @stand_ins[guard(add(form), untold)] = true; {} }[:error]
    end
    @incomplete << type.name if type && (!is_added || (data['withheld'] & keys).any?)
    # A type may make a file, as concat_file does.
    file = { 'type' => 'File', 'title' => data['path'], 'parameters' => {} }
    attempt { guard(add(file, data['id']), ['content']) } if data['path'] && !@catalog.resource(:file, data['path'])
    @logs.slice!(logged..-1)
  end

  def guard(stand_in, untold)
    return stand_in if untold.empty?

    @untold[stand_in] = untold
    stand_in.extend(@guard ||= guard_module(self))
  end

  def guard_module(bridge)
    Module.new do
      %i[retrieve retrieve_resource to_hash refresh].each { |call| define_method(call) { |*args| bridge.require_told(self).then { super(*args) } } }
      %i[[] should value].each { |call| define_method(call) { |name| bridge.require_told(self, name).then { super(name) } } }
    end
  end

  def group_of(resource, generates)
    made = generates && resource.respond_to?(:generate) ? adopt(resource.generate, resource) : []
    made = made.flat_map { |each| group_of(each, true) }
    resource.depthfirst? ? [*made, resource] : [resource, *made]
  end

  def adopt(generated, maker)
    [generated].flatten.compact.reject { |each| @catalog.resource(each.ref) }.each do |resource|
      raise "#{resource.ref} is not purged, because a declared #{resource.type} could not be read" if resource.deleting? && @incomplete.include?(resource.type)

      @catalog.add_resource(resource)
      @ids[resource] = @resources.push(resource).size - 1
      @makers[resource] = maker
      resource.finish
    end
  end

  def describe(resources)
    resources.map do |resource|
      links = %i[require subscribe before notify].flat_map do |kind|
        # A type may return edges that point the other way, as transition does from autorequire.
        automatic = resource.send("auto#{kind}", @catalog).map do |edge|
          is_first = edge.source.equal?(resource)
          kinds = %i[subscribe notify].include?(kind) ? %i[notify subscribe] : %i[before require]
          is_first ? [kinds.first, edge.target] : [kinds.last, edge.source]
        end
        named = Array(resource[kind]).map { |reference| [kind, @catalog.resource(reference.to_s)] }
        (automatic + named).filter_map { |how, other| { kind: how, id: @ids[other] } if @ids[other] }.uniq
      end
      maker = @makers[resource]
      links << { kind: maker.depthfirst? ? :before : :require, id: @ids[maker] } if maker
      { id: @ids[resource], ref: text(resource.ref), links: links, refreshable: resource.respond_to?(:refresh),
        path: resource.type == :file && !resource.deleting? ? text(resource[:path]) : nil }
    end
  end

  def why_unsuitable(resource)
    providers = resource.provider ? [resource.provider.class] : resource.class.providers.map { |name| resource.class.provider(name) }
    missing = providers.flat_map { |each| attempt { { reasons: each.confine_collection.summary[:exists] } }[:reasons] }.compact.uniq
    subject = resource.provider ? "its provider, #{resource.provider.class.name}, does not work" : 'none of its providers works'
    "#{subject} on this host#{missing.empty? ? '' : " (missing: #{missing.join(', ')})"}"
  end

  # Each of augeasproviders' types keeps its files for the whole run, and would save them over the agent's own edits.
  def reread_augeas(provider)
    augeas = provider.instance_variable_get(:@aug_handler) or return
    %w[/files/* /augeas/files/*].each { |path| augeas.rm(path) }
    augeas.load
  end

  def prefetch(resource)
    provider = resource.provider.class
    @providers_used |= [provider] if provider.respond_to?(:post_resource_eval) && !Puppet[:noop]
    @transaction.prefetch_if_necessary(resource)
    return unless @transaction.prefetch_failed_providers[resource.type][provider.name]

    raise @prefetch_errors[provider] ||= @logs.pop.message
  end

  def describe_event(resource, event)
    property = event.property && resource.parameter(event.property)
    return { what: event.property, error: text(event.message) } if event.status == 'failure'

    # A type that words its own message may do so to keep values out of it.
    is_worded = event.status == 'success' && !property.method(:change_to_s).owner.to_s.match?(/\APuppet::(Property|ResourceApi)/)
    return { what: event.property, detail: text(event.message) } if is_worded && !property.sensitive

    values = property.sensitive ? ['[redacted]'] * 2 : [property.is_to_s(event.previous_value), property.should_to_s(event.desired_value)]
    from, to = values.map { |value| text(value).sub(/\A'(.*)'\z/m, '\1') }
    { what: event.property, from: from, to: to }
  end
end

agent = Process.ppid
Thread.new do
  sleep 1 while Process.ppid == agent
  exit!(1)
end
PuppetLibrary.load
bridge = Bridge.new
while (request = hear)
  say(bridge.answer(request))
end
